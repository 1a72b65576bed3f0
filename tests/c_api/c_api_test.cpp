// Only what a user has: the two headers and the shared library.
#include "base/scratch_folder.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

#include <nlohmann/json.hpp>
#include <roadloom.hpp>

#include <atomic>
#include <cmath>
#include <set>
#include <thread>

using namespace roadloom;
using nlohmann::json;

namespace {

struct Fork {
    ScratchFolder folder;
    std::string file = folder.write("fork.yaml", fork_scenario + "traffic: {density: 20}\n");
    Drive drive{file};
};

} // namespace

TEST_CASE("A pose puts the car on the ground, and the queries agree with each other") {
    Fork fork;
    Drive& drive = fork.drive;
    drive.set_pose({{50, -1, NAN}, 0.1, NAN, NAN, 12}, {0.2, 0.3, 0, 0});
    REQUIRE(drive.step());
    const Frame frame = drive.frame();
    CHECK((frame.step == 1 && frame.driver.position.x == 50 && frame.driver.speed == 12 &&
           frame.controls.throttle == 0.3));
    CHECK((frame.place.piece == 1 && frame.place.lane == -1 && frame.driver.pitch > 0));
    CHECK((!frame.vehicles.empty() && frame.vehicles[0].length > 4 && frame.vehicles[0].pose.speed > 0));

    const auto ground = drive.ground({{50, -1, NAN}, {50, 30, NAN}});
    CHECK((ground[0].z == frame.driver.position.z && ground[0].surface == ROADLOOM_ASPHALT &&
           ground[1].surface == ROADLOOM_GRASS));
    const auto places = drive.locate({frame.driver.position, {1e6, 0, NAN}});
    CHECK_THAT(places[0].s, near(50, 1e-6));
    CHECK(places[1].piece == 0);
    const auto points = drive.point({places[0], places[1], {1, 0, 0, 701}, {1, 5}, {1, 0, 0, NAN}});
    CHECK_THAT(points[0].position.y, near(-1, 1e-6));
    CHECK(std::ranges::count(points, 1, &roadloom_road_point::exists) == 1);
    const roadloom_lane lane = drive.lane({places[0]})[0];
    CHECK((lane.is_driving && lane.runs_with_s && lane.width > 2.5));
    CHECK_THAT(frame.lane_offset, near(-1 - lane.t_centre, 1e-6));
    CHECK_THAT(lane.speed_limit, near(80 / 3.6, 1e-9));
    CHECK(drive.name_road(places[0]) == "lead");
    CHECK((drive.find_road("lead").piece == 1 && drive.find_road("nowhere").piece == 0));
}

TEST_CASE("A frame has its figures, as many as there is room for") {
    const ScratchFolder folder;
    Drive drive(folder.write("crowded.yaml", crowded_scenario));
    REQUIRE(drive.step());
    const Frame frame = drive.frame();
    REQUIRE((frame.figures.size() == frame.figure_count && frame.figure_count > 20));
    CHECK((frame.figures[0].kind == ROADLOOM_PERSON && frame.figures[0].height == 1.75));
    REQUIRE((frame.birds.size() == frame.bird_count && frame.bird_count > 10));
    CHECK((frame.figures.back().kind < ROADLOOM_CROW && frame.birds.front().kind >= ROADLOOM_CROW));

    roadloom_frame bare{.size = sizeof(roadloom_frame)};
    std::vector<roadloom_figure> few(3);
    CHECK(roadloom_read_frame_with_figures(drive.handle(), &bare, nullptr, 0, few.data(), 2) == ROADLOOM_OK);
    CHECK((bare.figure_count == frame.figure_count && few[1].id == frame.figures[1].id && few[2].id == 0));
    CHECK(roadloom_read_frame_with_figures(drive.handle(), &bare, nullptr, 0, nullptr, 2) == ROADLOOM_BAD_INPUT);
}

TEST_CASE("A frame and the state have the weather in the scenario's terms") {
    Fork fork;
    CHECK(std::isinf(fork.drive.frame().fog));
    CHECK(json::parse(fork.drive.state())["weather"]["fog"].is_null());
    const Drive foggy(
        fork.folder.write("fog.yaml", fork_scenario + "weather: {time_of_day: 6:00, fog: 250, headlights: off}\n"));
    const Frame frame = foggy.frame();
    CHECK((frame.time_of_day == 6 * 3600 && frame.fog == 250 && frame.headlights == ROADLOOM_HEADLIGHTS_OFF));
    CHECK(json::parse(foggy.state())["weather"] ==
          json{{"time_of_day", 6 * 3600}, {"fog", 250}, {"headlights", "off"}});
}

TEST_CASE("Options and controls take effect, and two drives do not disturb each other") {
    Fork fork;
    Options options;
    options.rate = 100;
    options.vehicles = 0;
    options.visibility = 300;
    options.set = R"({"level": 2})";
    Drive other(fork.file, options);
    Drive twin(fork.file);
    other.set_controls({0, 0, 1, 0});
    for (int step = 0; step < 500; ++step)
        REQUIRE((fork.drive.step() && other.step() && twin.step()));
    CHECK(fork.drive.frame().hash == twin.frame().hash);
    const Frame frame = other.frame();
    CHECK((frame.time == 5 && frame.driver.speed == 0 && frame.vehicles.empty() && frame.visibility == 300));
    CHECK(json::parse(other.state())["variables"]["level"] == 2);
    other.set_automatic();
    other.step();
    CHECK(other.frame().controls.throttle > 0);
}

TEST_CASE("An edit is answered, shows in the events, and can pause and end the drive", "[threads]") {
    Fork fork;
    Drive& drive = fork.drive;
    drive.take_events();
    CHECK(json::parse(drive.edit(
              R"({"force": {"lead.END": "winding"}, "say": "Grüß Gott", "pause": true})"))["forced"][0]["to"] ==
          "winding.BEGIN");
    CHECK(roadloom_step(drive.handle()) == ROADLOOM_PAUSED);
    CHECK(drive.frame().message == "Grüß Gott");
    CHECK_THAT(drive.take_events(), contains(R"("event":"edit")") && contains(R"("event":"pause")"));
    CHECK(drive.take_events().empty());

    CHECK_THROWS_WITH(drive.edit(R"({"pause": false, "set": {"lever": 1}})"), contains("did you mean 'level'?"));
    CHECK(drive.frame().status == ROADLOOM_PAUSED);
    drive.edit(R"({"pause": false, "change": {"rules": [{"enter": "winding", "stop": true}]}})");
    for (int step = 0; step < 6000 && drive.step(); ++step) {
    }
    CHECK(roadloom_step(drive.handle()) == ROADLOOM_ENDED);
    CHECK(json::parse(drive.state())["driver"]["node"] == "winding");
}

TEST_CASE("A stale handle and a faulty argument are errors that name their cause") {
    Fork fork;
    const roadloom_drive open = fork.drive.handle();
    const auto check_refused = [](roadloom_status status, const std::string& cause) {
        CHECK(status == ROADLOOM_BAD_INPUT);
        CHECK_THAT(roadloom_last_error(), contains(cause));
    };
    roadloom_drive handle{7};
    check_refused(roadloom_open("absent.yaml", nullptr, &handle), "absent.yaml");
    CHECK(handle.id == 0);
    check_refused(roadloom_open(nullptr, nullptr, &handle), "file is NULL");
    const roadloom_options zeros{};
    check_refused(roadloom_open(fork.file.c_str(), &zeros, &handle), "ROADLOOM_DEFAULT_OPTIONS");
    Options options;
    options.rate = NAN;
    check_refused(roadloom_open(fork.file.c_str(), &options, &handle), "rate");
    roadloom_frame frame{};
    check_refused(roadloom_read_frame(open, &frame, nullptr, 0), "frame.size");
    const roadloom_pose far{{500, 0, NAN}, 0, NAN, NAN, 0};
    check_refused(roadloom_set_pose(open, &far, nullptr), "50 m");
    const roadloom_controls wild{NAN};
    check_refused(roadloom_set_controls(open, &wild), "must be numbers");
    const roadloom_point nowhere{NAN, 0, 0};
    roadloom_ground ground;
    check_refused(roadloom_query_ground(open, &nowhere, 1, &ground), "point 0");
    check_refused(roadloom_query_ground(open, nullptr, 1, &ground), "NULL");
    check_refused(roadloom_edit(open, "{", nullptr), "not JSON");
    CHECK(fork.drive.step());

    fork.drive.close();
    const Drive later(fork.file);
    for (const roadloom_drive stale : {open, roadloom_drive{}, roadloom_drive{UINT64_MAX}}) {
        CHECK(roadloom_step(stale) == ROADLOOM_BAD_HANDLE);
        CHECK(roadloom_close(stale) == ROADLOOM_BAD_HANDLE);
        CHECK(roadloom_query_ground(stale, nullptr, 0, nullptr) == ROADLOOM_BAD_HANDLE);
    }
}

TEST_CASE("Other threads may query while a drive steps, is edited and closes, and change nothing", "[threads]") {
    Fork fork;
    Drive quiet(fork.file);
    const roadloom_drive handle = fork.drive.handle();
    std::atomic<int> answers = 0;
    std::atomic<int> wrong = 0;
    const auto ask = [&] {
        for (roadloom_frame frame{sizeof(frame)}; roadloom_read_frame(handle, &frame, nullptr, 0) == ROADLOOM_OK;
             ++answers) {
            roadloom_ground ground;
            roadloom_frame after{sizeof(after)};
            if (roadloom_query_ground(handle, &frame.driver.position, 1, &ground) == ROADLOOM_OK &&
                roadloom_read_frame(handle, &after, nullptr, 0) == ROADLOOM_OK && after.odometer < frame.odometer + 150)
                wrong += ground.z != frame.driver.position.z && frame.step > 0 ? 1 : 0;
        }
    };
    const std::array askers{std::jthread(ask), std::jthread(ask)};
    for (int step = 0; step < 10'000 / thread_check_divisor || answers < 1000; ++step)
        for (Drive* drive : {&fork.drive, &quiet}) {
            drive->step();
            if (step % 1000 == 0)
                drive->edit(
                    json{{"change", {{"courses", {{"calm", {{"path", {{{"straight", 600 + step / 100}}}}}}}}}}}.dump());
        }
    CHECK(fork.drive.frame().hash == quiet.frame().hash);
    fork.drive.close();
    CHECK(wrong == 0);
}

TEST_CASE("Mesh changes add up to the view, with the road under the car", "[threads]") {
    Fork fork;
    std::map<std::uint64_t, std::vector<std::array<double, 3>>> roads;
    std::set<std::uint64_t> held;
    std::set<std::uint64_t> ever;
    std::size_t textured = 0;
    for (int turn = 0; turn < 8; ++turn) {
        const roadloom_mesh_changes changes = fork.drive.take_mesh_changes();
        for (const std::uint64_t id : std::span(changes.removed, changes.removed_count)) {
            REQUIRE(held.erase(id) == 1);
            roads.erase(id);
        }
        for (const roadloom_mesh& mesh : std::span(changes.added, changes.added_count)) {
            REQUIRE(ever.insert(mesh.id).second);
            held.insert(mesh.id);
            REQUIRE(std::ranges::max(std::span(mesh.indices, mesh.index_count)) < mesh.vertex_count);
            textured += mesh.kind == ROADLOOM_TERRAIN && mesh.texture_side > 0 && mesh.vertices[0].uv[0] > 0 ? 1 : 0;
            for (const roadloom_vertex& vertex :
                 std::span(mesh.vertices, mesh.kind == ROADLOOM_ROAD ? mesh.vertex_count : 0))
                roads[mesh.id].push_back({mesh.origin.x + vertex.position[0], mesh.origin.y + vertex.position[1],
                                          mesh.origin.z + vertex.position[2]});
        }
        const roadloom_point car = fork.drive.frame().driver.position;
        double nearest = HUGE_VAL;
        for (const auto& [id, points] : roads)
            for (const auto& [x, y, z] : points)
                nearest = std::min(nearest, std::hypot(x - car.x, y - car.y, 10 * (z - car.z)));
        CHECK(nearest < 8);
        CHECK(fork.drive.take_mesh_changes().added_count == 0);
        for (int step = 0; step < 600; ++step)
            fork.drive.step();
    }
    CHECK((textured > 20 && held.size() < ever.size() / 2));
}
