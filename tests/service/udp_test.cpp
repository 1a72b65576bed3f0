#include "records/store/study.hpp"
#include "scenario/load.hpp"
#include "service/udp/udp_endpoint.hpp"
#include "tests/service/command.hpp"
#include "tests/service/process.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

using namespace roadloom;
using namespace std::chrono_literals;
using udp::Mode;
using udp::Status;

namespace {

struct Bench {
    Session session{parse_network(fork_scenario).network, {}};
    UdpEndpoint endpoint;
    udp::Socket model{"127.0.0.1", 0, 20s};

    explicit Bench(const Access& access = {}) : endpoint(session, access, 0) { session.start(); }

    udp::Answer send(std::span<const std::byte> bytes, const udp::Socket& from) const {
        from.send(bytes, udp::SocketAddress::at("127.0.0.1", endpoint.port()));
        udp::Answer answer;
        udp::SocketAddress sender;
        const auto size = from.receive(udp::bytes_of(answer), sender);
        CHECK(size == (answer.header.status >= Status::wrong_token ? sizeof(udp::Header) : sizeof(answer)));
        return answer;
    }
    udp::Answer send(const udp::Request& request) const { return send(udp::bytes_of(request), model); }
    DriverInput input() const { return endpoint.driver().input(*session.published(), {}); }
};

} // namespace

TEST_CASE("A pose is answered with the ground under four wheels, and the lane", "[threads]") {
    const Bench bench;
    const udp::Answer start = bench.send({.sequence = 5});
    CHECK((start.header.sequence == 5 && start.header.phase == 1 && start.x == 20 && start.lane == -1 &&
           start.ahead_gap == -1));
    CHECK_FALSE(bench.endpoint.has_input());

    Ground ground(bench.session.published()->frame->world);
    const udp::Answer answer = bench.send({.sequence = 6, .mode = Mode::pose, .x = 100, .y = -1, .heading = 0.02});
    CHECK_THAT(answer.s, near(100, 1e-9));
    CHECK_THAT(answer.lane_offset, near(answer.lane_width / 2 - 1, 1e-9));
    CHECK_THAT(answer.heading_error, near(0.02, 1e-12));
    CHECK_THAT(answer.speed_limit, near(80 / 3.6, 1e-9));
    CHECK(answer.wheels[0].z == ground.at(Placement({100, -1, 0}, 0.02).to_world(Vec2{1.35, 0.775})).z);
    CHECK((answer.wheels[3].z < answer.wheels[1].z && answer.wheels[3].nx < 0 && answer.wheels[3].surface == 0));

    const udp::Answer turned = bench.send({.sequence = 7,
                                           .mode = Mode::pose,
                                           .flags = udp::flag::has_wheels,
                                           .x = 100,
                                           .y = 1,
                                           .heading = pi + 0.02,
                                           .wheels = {{{100, 1}, {100, 20}, {101, 1}, {102, 1}}}});
    CHECK((turned.lane == 1 && turned.wheels[1].surface == 2 && turned.wheels[1].z == ground.at(Vec2{100, 20}).z));
    CHECK_THAT(turned.lane_offset, near(answer.lane_offset, 1e-9));
    CHECK_THAT(turned.heading_error, near(0.02, 1e-12));
}

TEST_CASE("Late, repeated, lost and faulty packets are survived", "[threads]") {
    const Bench bench;
    const auto status = [&](std::uint32_t sequence, double throttle) {
        return bench.send({.sequence = sequence, .mode = Mode::controls, .throttle = throttle}).header.status;
    };
    CHECK(status(UINT32_MAX - 1, 0.1) == Status::taken);
    CHECK(status(3, 0.2) == Status::taken); // four are lost, and the count has wrapped round
    CHECK(status(3, 0.3) == Status::late);
    CHECK(status(UINT32_MAX, 0.4) == Status::late);
    CHECK(status(4, NAN) == Status::refused);
    CHECK(bench.send({.sequence = 5, .mode = Mode::pose, .x = 5000}).header.status == Status::refused);
    CHECK(bench.send({.sequence = 6, .mode = Mode::pose, .x = 20, .speed = INFINITY}).header.status == Status::refused);
    CHECK(bench.send({.sequence = 7, .flags = udp::flag::has_wheels, .wheels = {{{NAN, 0}}}}).header.status ==
          Status::refused);
    CHECK(bench.send({.sequence = 8, .mode = Mode{9}}).header.status == Status::malformed);
    CHECK(bench.send({.sequence = 8, .flags = 16}).header.status == Status::malformed);
    const udp::Request other{.sequence = 9, .mode = Mode::controls, .throttle = 0.9};
    CHECK(bench.send(udp::bytes_of(other).first(100), bench.model).header.status == Status::malformed);
    CHECK(bench.send(udp::bytes_of(other), udp::Socket("127.0.0.1", 0, 20s)).header.status == Status::busy);
    CHECK(bench.input().controls->throttle == 0.2);

    CHECK(eventually([&] { return status(0, 0.7) == Status::taken; })); // the model has started anew
    CHECK(bench.input().controls->throttle == 0.7);
}

TEST_CASE("A packet without the token tells nothing and moves nothing") {
    const Bench bench({.token = std::string(32, 'k')});
    udp::Request request{.sequence = 1, .mode = Mode::controls};
    CHECK(bench.send(request).header.status == Status::wrong_token);
    CHECK_FALSE(bench.endpoint.has_input());
    request.token.fill('k');
    CHECK(bench.send(request).header.status == Status::taken);
}

TEST_CASE("Between inputs a pose is carried on and controls hold, and then the car stands or brakes", "[threads]") {
    Bench bench;
    const Clock::time_point now = Clock::now();
    RemoteDriver driver;
    const auto input = [&](Clock::duration later) { return driver.input(*bench.session.published(), now + later); };
    CHECK(input(0s).controls->brake > 0);
    driver.set_controls({0.1, 0.8}, now);
    CHECK(input(400ms).controls->throttle == 0.8);
    const Controls silent = *input(600ms).controls;
    CHECK((silent.throttle == 0 && silent.brake > 0 && silent.steering_wheel == 0.1));

    driver.set_pose(*bench.session.published(), {.position = {30, -1.5, NAN}, .speed = 20}, 0.1, {}, now);
    CHECK_THAT(input(50ms).pose->position.x, near(31, 1e-4));
    CHECK_THAT(input(50ms).pose->heading, near(0.005, 1e-9));
    CHECK_THAT(input(9s).pose->position.x, near(32, 1e-4));
    CHECK(input(9s).pose->speed == 0);

    driver.set_pose(*bench.session.published(), {.position = {200, -1.5, NAN}}, 0, {}, now);
    for (int step = 0; step < 5; ++step)
        bench.session.step(input(0s));
    CHECK(bench.session.published()->frame->driver.position.x == 200);

    bench.session.stop();
    bench.session.next();
    CHECK_FALSE(input(0s).pose);
    CHECK_THROWS_AS(driver.set_pose(*bench.session.published(), {.position = {200, -1.5, NAN}}, 0, {}), InputError);
}

TEST_CASE("The example vehicle model drives over UDP, and is recorded unasked") {
    const ScratchFolder folder;
    const std::string scenario = folder.write("bend.yaml", R"(roadloom: 1
visibility: 200
start: {node: bend, speed: 15 m/s}
courses: {bend: {path: [{left: 90 deg, radius: 150}], elevation: [[0, 0], [200, 10]]}})");
    Process drive({"drive", scenario, "--headless", "--driver", "udp", "--port", "0", "--token", "open-sesame",
                   "--distance", "60", "--json"});
    REQUIRE(drive.says("with the token"));
    CHECK_THAT(drive.err(), contains("Recording to " + (folder / "study.db").string()));
    const std::string port = std::to_string(std::stoi(drive.err().substr(drive.err().find("127.0.0.1:") + 10)));
    const std::string example = ROADLOOM_SOURCE_DIR "/examples/vehicle_model.py";
    Process model({example, "--port", port, "--token", "open-sesame"}, "python3");
    CHECK((drive.wait() == 0 && model.wait() == 0));
    CHECK(Json::parse(drive.out())["ended"] == "distance");

    Database study = open_study_to_read(folder / "study.db");
    CHECK(study.value<double>("SELECT max(abs(lane_offset)) FROM samples") < 0.3);
    CHECK((study.value<double>("SELECT max(heading) FROM samples") > 0.35 &&
           study.value<double>("SELECT max(z) FROM samples") > 1));
    CHECK(command({"replay", folder / "study.db", "--verify"}).status == 0);
}
