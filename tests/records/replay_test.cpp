#include "base/scratch_folder.hpp"
#include "records/analysis/run_exports.hpp"
#include "records/formats/csv.hpp"
#include "records/formats/json_reading.hpp"
#include "records/packing/frame_packing.hpp"
#include "records/replay/verify.hpp"
#include "records/store/study.hpp"
#include "service/session/requests.hpp"
#include "tests/promises/random_edit.hpp"
#include "tests/promises/random_network.hpp"
#include "tests/promises/wayward_driver.hpp"
#include "tests/service/table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

#include <fmt/format.h>

using namespace roadloom;

namespace {

/// A drive that is being recorded.
struct Recorded {
    ScratchFolder folder;
    std::filesystem::path file = folder / "study.db";
    Session session;

    explicit Recorded(const std::string& scenario, const RunOptions& options = {})
        : session(parse_network(scenario).network, {.run = options, .record = file}) {
        session.start();
    }

    Frame frame() const { return *session.published()->frame; }
    void edit(const std::string& json) { apply_edit(session, parse_json(json), std::nullopt); }
    void drive(int steps, const DriverInput& input = {}) {
        for (int step = 0; step < steps; ++step)
            session.step(input);
    }
    Database finish() {
        session.stop();
        return open_study_to_read(file);
    }
};

/// Bit for bit: the pieces, and the ground all over the view.
void check_same_world(const Frame& given, const Frame& found) {
    REQUIRE(given.world.pieces->size() == found.world.pieces->size());
    for (LaidPiece laid : *given.world.pieces) {
        const LaidPiece& other = *found.world.find(laid.piece->id);
        const auto ports = [](const LaidPiece& each) {
            std::vector<double> numbers{each.piece->radius, each.piece->reach};
            for (const auto& [place, heading] : each.piece->ports)
                numbers.insert(numbers.end(), {place.x, place.y, place.z, heading});
            return numbers;
        };
        CHECK(ports(laid) == ports(other));
        CHECK(*laid.piece->network->source.bytes == *other.piece->network->source.bytes);
        laid.piece = other.piece;
        CHECK(laid == other);
    }
    Ground one(given.world);
    Ground other(found.world);
    for (std::uint64_t index = 0; index < 40; ++index) {
        const Key key = Key(given.step).with(index);
        const Vec2 point = given.driver.position.plan() +
                           key.between(0, given.visibility) * direction(key.with("way").between(-pi, pi));
        CHECK(one.at(point).z == other.at(point).z);
        CHECK(one.at(point).cover.colour == other.at(point).cover.colour);
    }
}

/// Follows the road with a slow hand and a wandering foot, through a wheel of 16 bits.
class HumanLikeDriver {
public:
    explicit HumanLikeDriver(const Network& network) : aim_(Navigator(network, {}, 1)) {}

    void revise(const Network& network) { aim_.revise(network); }

    Controls controls(const Frame& frame) {
        const double room = frame.ahead ? 0.1 * (frame.ahead->gap - 5 - 1.5 * frame.driver.speed) +
                                              0.6 * (frame.ahead->speed - frame.driver.speed)
                                        : HUGE_VAL;
        const Controls wanted = aim_.controls(frame, room);
        tremor_ += 0.02 * (Key(frame.step).between(-0.3, 0.3) - tremor_);
        wheel_ += 0.3 * (wanted.steering_wheel + tremor_ - wheel_);
        return {std::round(wheel_ * 4096) / 4096, wanted.throttle * (1 + 5 * tremor_), wanted.brake};
    }

private:
    AutoDriver aim_;
    double tremor_ = 0;
    double wheel_ = 0;
};

} // namespace

TEST_CASE("A recorded hour with traffic, human-like inputs and live edits gives the same hashes again", "[long]") {
    const std::string scenario = fork_scenario + "traffic: {density: 12}\n";
    Recorded drive(scenario, {.drive = {.layout = {.seed = UINT64_MAX, .visibility = 500}}, .duration = 3600});
    const auto first = drive.session.published()->network;
    HumanLikeDriver driver(*first);
    std::size_t edits = 0;
    for (auto now = drive.session.published(); now->phase != Phase::ended; now = drive.session.published()) {
        if (const std::uint64_t turn = now->frame->step / 1800; now->frame->step % 1800 == 0) {
            const std::array requests{
                fmt::format(R"({{"change": {{"courses": {{"calm": {{"path": [{{"straight": {}}}]}}}}}}}})", 500 + turn),
                fmt::format(R"({{"set": {{"level": {}}}, "say": "Round {}"}})", turn % 3, turn),
                std::string(R"({"force": {"lead.END": "winding"}, "mark": "forced"})"),
                std::string(R"({"pause": true})")};
            drive.edit(requests.at(turn % 4));
            drive.edit(R"({"pause": false})");
            driver.revise(*drive.session.published()->network);
            edits += 2;
        }
        drive.session.step({driver.controls(drive.frame())});
    }
    CHECK(drive.frame().driver.odometer > 40'000);

    Database study = drive.finish();
    const Verdict verdict = verify(study, find_run(study));
    CHECK(verdict.difference.value_or("") == "");
    CHECK(verdict.steps == 216'000);
    CHECK(verdict.edits == edits);
    CHECK(verdict.hash == drive.session.published()->hash);
    CHECK(study.value<int>("SELECT count(*) FROM samples WHERE ahead IS NOT NULL") > 10'000);
    CHECK(study.value<int>("SELECT count(*) FROM revisions") == 31);
    CHECK(study.value<int>("SELECT count(DISTINCT taken) FROM choices WHERE port = 'lead.END' AND reason != ''") == 2);
}

TEST_CASE("Poses, controls and the automatic driver may take turns in a run that repeats", "[threads]") {
    Recorded drive(fork_scenario);
    drive.drive(30);
    drive.drive(30, {Controls{-0.0, 2, 0}});
    for (int step = 0; step < 64; ++step) {
        const auto given = [&](int bit, double value) { return (step & bit) != 0 ? value : NAN; };
        drive.drive(
            1,
            {Controls{0.1, 0.2, 0.3, true},
             CarPose{{60.0 + step, -0.0, given(1, 3)}, step % 2 == 0 ? -0.0 : 7, given(2, -0.0), given(4, 0.1), -0.0}});
    }
    drive.drive(30);
    drive.edit(R"({"mark": "last"})");
    Database study = drive.finish();
    CHECK(verify(study, find_run(study)).difference.value_or("") == "");
}

TEST_CASE("Pieces that were shaped by variables, and their actors, are replayed exactly") {
    Recorded drive(R"(roadloom: 1
visibility: 300
start: {node: bend, speed: 90 km/h}
defaults: {landscape: {width: 50}}
variables: {r: 900}
courses:
  bend:
    path: [{straight: 300}, {left: 20 deg, radius: r, transition: 60}, {arc: r / 3, radius: -r}]
    actors: {lead: {type: lead, at: 600, brake: r / 300}}
connections: {bend.END: bend.BEGIN}
rules: [{enter: bend, set: {r: r + 100}}]
)",
                   {.drive = {.rate = 20}});
    std::vector<Frame> frames;
    for (int look = 0; look < 4; ++look) {
        drive.drive(700);
        frames.push_back(drive.frame());
    }
    Database study = drive.finish();
    CHECK(verify(study, find_run(study)).difference.value_or("") == "");
    CHECK(study.value<int>("SELECT count(*) FROM events WHERE kind = 'stage'") >= 2);
    Playback playback(study, find_run(study));
    for (const Frame& given : frames) {
        const Frame found = playback.frame(given.step);
        check_same_world(given, found);
        CHECK(found.vehicles.size() == given.vehicles.size());
    }
}

TEST_CASE("Verifying finds a run that was tampered with") {
    const auto [change, message] = GENERATE(table<std::string, std::string>({
        {"UPDATE samples SET throttle = 0.51 WHERE step = 70", "step 70, at 1.167 s, has the hash"},
        {"UPDATE samples SET lane_offset = 1 WHERE step = 71", "the sample of step 71"},
        {"DELETE FROM samples WHERE step = 40", "step 40 is missing"},
        {"DELETE FROM samples WHERE step > 99", "step 100 is missing"},
        {"DELETE FROM edits", "step 61"},
        {R"(UPDATE edits SET data = '{"set": {"lever": 1}}')", "is refused"},
        {"UPDATE runs SET seed = 2", "step 0"},
        {"UPDATE runs SET hash = '0'", "it ends with the hash"},
    }));
    Recorded drive(fork_scenario);
    drive.drive(60, {Controls{0, 0.5}});
    drive.edit(R"({"set": {"level": 2}})");
    drive.drive(60, {Controls{0, 0.5}});
    drive.session.stop();
    Database study = open_study_to_write(drive.file);
    study.execute(change);
    CHECK_THAT(verify(study, find_run(study)).difference.value_or(""), contains(message));
}

TEST_CASE("A replay and a channel show the roads of the drive, in any order, on random networks with edits", "[long]") {
    const std::uint64_t seed = GENERATE(range(401, 405));
    INFO("seed " << seed);
    Recorded drive(promises::random_revision(seed, 0), {.drive = {.rate = 20}});
    const auto first = drive.session.published()->network;
    promises::WaywardDriver driver(*first, seed);
    FramePacker packer;
    FrameUnpacker unpacker;
    std::vector<Frame> frames;
    for (std::uint64_t step = 0; step < 3000 && drive.session.step({driver.controls(drive.frame())}); ++step) {
        if (step % 250 != 0)
            continue;
        try {
            drive.session.edit(promises::random_edit(*drive.session.published()->network, seed, step + 1));
        } catch (const InputError&) { // it does not fit the road ahead
        }
        frames.push_back(drive.frame());
        check_same_world(frames.back(), unpacker.unpack(Json::from_cbor(Json::to_cbor(packer.pack(frames.back())))));
    }
    Database study = drive.finish();
    Playback playback(study, find_run(study));
    for (std::size_t turn = 0; turn < frames.size(); ++turn) {
        const Frame& frame = frames[turn * 7 % frames.size()];
        const Frame shown = playback.frame(frame.step);
        CHECK(shown.driver.position == frame.driver.position);
        check_same_world(frame, shown);
    }
    CHECK(verify(study, find_run(study)).difference.value_or("") == "");
}

TEST_CASE("A replay shows the vehicles, weather and messages", "[threads]") {
    Recorded drive(fork_scenario +
                   "  - {when: time > 2, say: Fog ahead, weather: {fog: 150}}\ntraffic: {density: 25}\n");
    std::vector<Frame> frames{drive.frame()};
    for (int step = 0; step < 304; ++step) {
        drive.drive(1);
        frames.push_back(drive.frame());
    }
    Database study = drive.finish();
    Playback playback(study, find_run(study));
    std::size_t compared = 0;
    for (const Frame& frame : frames) {
        const Frame shown = playback.frame(frame.step);
        if (frame.step % 6 == 0 || &frame == &frames.back())
            CHECK((shown.weather == frame.weather && shown.message == frame.message &&
                   shown.vehicles.size() == frame.vehicles.size()));
        for (const VehicleState& vehicle : shown.vehicles) {
            const VehicleState& real = *frame.find_vehicle(vehicle.id);
            REQUIRE((norm(vehicle.position - real.position) < 0.03 && vehicle.kind == real.kind));
            ++compared;
        }
    }
    CHECK(compared > 1000);
    CHECK(playback.frame(304).message == "Fog ahead");
    CHECK_THAT(playback.frame_at(100.5 / 60).driver.position.x,
               near((frames[100].driver.position.x + frames[101].driver.position.x) / 2, 1e-9));
}

TEST_CASE("A run's CSV has one row a step, with units, marks and variables") {
    Recorded drive(fork_scenario, {.drive = {.layout = {.participant = 12}}});
    drive.drive(10, {Controls{0.01, 0.25, 0}});
    drive.edit(R"x({"mark": "=HYPERLINK(A1)", "set": {"level": 2.5}})x");
    drive.drive(10);
    const Frame last = drive.frame();
    Database study = drive.finish();
    std::string text;
    CHECK(write_samples_csv(study, find_run(study),
                            [&](std::string_view part) { return !text.append(part).empty(); }) == 21);
    const std::vector<Row> rows = rows_of(text);
    REQUIRE(rows.size() == 21);
    CHECK((rows[9].at("var_level") == "0" && rows[10].at("var_level") == "2.5" && rows[0].at("var_rounds") == "1"));
    CHECK((rows[10].at("marks") == "'=HYPERLINK(A1)" && rows[11].at("marks").empty()));
    CHECK((rows[5].at("throttle") == "0.250000" && rows[5].at("steering_wheel_rad") == "0.010000"));
    CHECK((rows[20].at("node") == "lead" && rows[20].at("lane") == "-1" && rows[20].at("participant") == "12"));
    CHECK_THAT(std::stod(rows[20].at("s_m")), near(last.driver_road.s, 1e-6));
    CHECK_THAT(std::stod(rows[20].at("speed_m_per_s")), near(last.driver.speed, 1e-6));
    CHECK_THAT(std::stod(rows[20].at("wall_time_s")), near(wall_time_now(), 600));
}

TEST_CASE("An infinite variable leaves its cell in the CSV empty") {
    Recorded drive(fork_scenario + "  - {when: time > 0.1, set: {level: headway}}\n");
    drive.drive(20);
    Database study = drive.finish();
    std::string text;
    write_samples_csv(study, find_run(study), [&](std::string_view part) { return !text.append(part).empty(); });
    const std::vector<Row> rows = rows_of(text);
    CHECK((rows.front().at("var_level") == "0" && rows.back().at("var_level").empty()));
}

TEST_CASE("A text in CSV is never a formula, and never more than a cell") {
    CHECK(csv_text("plain") == "plain");
    CHECK(csv_text("-12") == "-12");
    CHECK(csv_text("-1+2") == "'-1+2");
    CHECK(csv_text("+49") == "'+49");
    CHECK(csv_text(" @SUM(A1)") == "' @SUM(A1)");
    CHECK(csv_text("\t=1") == "\"'\t=1\"");
    CHECK(csv_text("a;=1") == "\"a;=1\"");
    CHECK(csv_text("say \"hi\",\nthen") == "\"say \"\"hi\"\",\nthen\"");
}

TEST_CASE("Damage to what a run holds is reported as such") {
    const std::string damage =
        GENERATE("DELETE FROM pieces", "UPDATE pieces SET shape = '{}'", "UPDATE layouts SET change = '['",
                 "DELETE FROM layouts", "UPDATE scenes SET data = 'x'", "UPDATE samples SET road = 9",
                 "UPDATE runs SET inputs = '7'", "UPDATE runs SET rate = 0", "DELETE FROM revisions");
    Recorded drive(fork_scenario);
    drive.drive(10);
    drive.session.stop();
    Database study = open_study_to_write(drive.file);
    study.execute(damage);
    CHECK_THROWS_WITH(Playback(study, find_run(study)).frame(5), contains("study.db: error: the database is damaged"));
}
