#include "base/scratch_folder.hpp"
#include "instantiation/roadside/signals.hpp"
#include "tests/promises/figures.hpp"
#include "tests/support/opendrive_text.hpp"
#include "tests/traffic/watched.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"

namespace roadloom::traffic {
namespace {

std::string village(const std::string& junction, const std::string& more = "", const std::string& section = "street") {
    std::string town = endless_town(junction, section);
    town.replace(town.find("type: bare"), 10, "type: inhabited");
    return "crowds: {pedestrians: 80}\n" + more + town;
}

struct Stroll {
    promises::PeopleWatcher people;
    double longest_wait = 0; ///< s, of a vehicle
    double hardest_braking = 0;
    double mean_speed = 0;
    std::size_t on_asphalt = 0; ///< poses
    std::size_t astray = 0;     ///< on neither asphalt nor pavement
    std::size_t collisions = 0;
};

Stroll stroll(Run& run, const std::optional<Controls>& controls = std::nullopt) {
    Stroll found;
    Ground ground(run.frame().world);
    double poses = 0;
    const auto look = [&](const Frame& frame) {
        found.people.look(frame);
        if (frame.step % 20 != 0)
            return;
        ground.set_world(frame.world);
        for (const Figure& figure : frame.figures()) {
            if (distance(figure.position.plan(), frame.driver.position.plan()) > frame.visibility)
                continue;
            const GroundSample below = ground.at(figure.position);
            found.mean_speed += (figure.speed - found.mean_speed) / ++poses;
            found.on_asphalt += below.cover.surface == Surface::asphalt ? 1 : 0;
            found.astray +=
                below.cover.surface > Surface::pavement || std::abs(below.z - figure.position.z) > 0.2 ? 1 : 0;
        }
    };
    const promises::VehicleWatcher vehicles = watch(run, look, controls);
    REQUIRE(found.people.violations() == std::vector<std::string>{});
    found.longest_wait = vehicles.longest_wait();
    found.hardest_braking = vehicles.hardest_braking();
    found.collisions = static_cast<std::size_t>(run.drive().measure(Measure::collisions));
    return found;
}

std::size_t people_in(const std::string& scenario) {
    return run_of(scenario, {}).frame().figures().size();
}

} // namespace

TEST_CASE("People walk on pavements and cross at every kind of junction, and no vehicle touches them", "[long]") {
    const std::string junction = GENERATE("template: crossroads", "template: crossroads, control: signals",
                                          "template: crossroads, control: all_way_stop", "template: roundabout");
    const std::string side = junction.ends_with("stop") ? "left" : "right";
    CAPTURE(junction);
    Run run = run_of(village(junction, "traffic: {density: 8, trucks: 30%}\ndrive_on: " + side),
                     {.drive = {.rate = 20}, .duration = 300});
    const Stroll found = stroll(run);
    CHECK(found.on_asphalt > 100);
    CHECK(found.astray == 0);
    CHECK(found.collisions == 0);
    CHECK_THAT(found.mean_speed, near(1.15, 0.2));
    CHECK(found.people.closest() > 0.2); // shoulders may brush at a corner
    CHECK(found.people.sharpest() < 6);
    CHECK(found.longest_wait < 150);
    // At a roundabout's entry, one that creeps may stop dead for another vehicle.
    CHECK((found.hardest_braking < 6 || junction.ends_with("roundabout")));
    CHECK(run.frame().driver.odometer > 500);
}

TEST_CASE("At signals, people set out only while the road that they cross has red") {
    Run run = run_of(village("template: crossroads, control: signals"), {.drive = {.rate = 10}, .duration = 600});
    std::map<std::uint32_t, bool> was_on_road;
    int set_out = 0;
    const auto look = [&](const Frame& frame) {
        const Piece& junction = *std::ranges::find_if(*frame.world.pieces, [](const LaidPiece& laid) {
                                     return laid.piece->area() != nullptr && laid.piece->centre.x > 0;
                                 })->piece;
        for (const Figure& figure : frame.figures()) {
            const Vec2 local = junction.placement.to_local(figure.position.plan());
            const bool is_on_road = norm(local) < 15 && std::min(std::abs(local.x), std::abs(local.y)) < 3;
            if (is_on_road && !std::exchange(was_on_road[figure.id], is_on_road)) {
                const auto port = junction.node().port_named(std::abs(local.x) < 3 ? "TOP_1" : "LEFT_1");
                CHECK(frame.signals.of({junction.id, junction.area()->signal_group_at(port.value_or(0))}).red);
                ++set_out;
            }
            was_on_road[figure.id] = is_on_road;
        }
    };
    watch(run, look, Controls{.brake = 1});
    CHECK(set_out > 15);
}

TEST_CASE("In a map, people keep off a sidewalk that lies in another road's lane") {
    const xodr::RoadText road{.length = 300};
    const xodr::RoadText path{.id = "2",
                              .length = 120,
                              .plan = xodr::geometry("<line/>", 120, 0, 150, -60, pi / 2),
                              .lanes = xodr::section("", xodr::lane(-1, "sidewalk", 2))};
    const ScratchFolder folder;
    const auto file = folder.write("overlap.xodr", xodr::file(road.text() + path.text()));
    Run run = run_of(fmt::format("start: {{node: m, road: 1, s: 10}}\ncrowds: {{pedestrians: 300}}\n"
                                 "maps: {{m: {{file: '{}', landscape: inhabited}}}}",
                                 file.string()),
                     {.drive = {.rate = 10, .traffic = {.vehicles = 4}}, .duration = 120});
    const Stroll found = stroll(run, Controls{.brake = 1});
    CHECK(run.frame().figures().size() > 25);
    CHECK(found.on_asphalt == 0);
    CHECK(found.mean_speed > 0.9);
}

TEST_CASE("People come at the density that is asked for, on inhabited land with pavements") {
    const auto street = [](const std::string& keys, const std::string& crowds = "pedestrians: 50") {
        return fmt::format(
            "start: a\nvariables: {{n: 10}}\ncrowds: {{{}}}\ncourses: {{a: {{path: [{{straight: 2 km}}], {}}}}}",
            crowds, keys);
    };
    const std::string inhabited = "cross_section: street, landscape: {type: inhabited}";
    CHECK(people_in(street(inhabited)) == 200);
    CHECK(people_in(street(inhabited, "pedestrians: 2 * n")) == 80);
    CHECK(people_in(street(inhabited + ", crowds: {pedestrians: 5}")) == 20);
    CHECK(people_in(street(inhabited + ", crowds: none")) == 0);
    for (const char* keys : {"cross_section: street", "landscape: {type: inhabited}"}) {
        CHECK(people_in(street(keys)) == 0);
        CHECK_THAT(parse_network("roadloom: 1\n" + street(keys)).warnings.at(0).message, contains("nobody will walk"));
    }
}

TEST_CASE("A dense crowd keeps moving, and keeps clear of vehicles that turn round at a dead end") {
    Run run = run_of(R"(
visibility: 400
start: {node: a, s: 100}
defaults: {cross_section: street, speed_limit: 50 km/h, landscape: {type: inhabited, width: 20}}
crowds: {pedestrians: 600}
courses: {a: {path: [{straight: 150}, {left: 90 deg, radius: 12}, {straight: 100}]}}
)",
                     {.drive = {.rate = 10, .traffic = {.vehicles = 3}}, .duration = 200});
    const std::size_t count = run.drive().traffic_counts().pedestrians;
    const Stroll found = stroll(run, Controls{.brake = 1});
    CHECK(run.drive().traffic_counts().pedestrians == count);
    CHECK(count > 250);
    CHECK(found.mean_speed > 0.7);
    CHECK(found.astray == 0);
}

TEST_CASE("People walk round a car on the pavement, and running into one is a collision") {
    const std::string scenario = R"(
start: {node: a, s: 100}
crowds: {pedestrians: 300}
courses: {a: {path: [{straight: 600}], cross_section: street, landscape: {type: inhabited}}}
)";
    const auto contacts_at = [&](double speed) {
        Drive drive(parse_network("roadloom: 1" + scenario).network);
        std::vector<Collision> found;
        for (int step = 0; step < 3600; ++step) {
            drive.step({.position = {100 + speed * step / 60, -3.4, NAN}, .speed = speed}, {});
            for (const Event& event : drive.take_events())
                if (const auto* collision = std::get_if<Collision>(&event.what); collision != nullptr && step > 300)
                    found.push_back(*collision);
        }
        return found;
    };
    CHECK(contacts_at(0).empty());
    const std::vector<Collision> hits = contacts_at(8);
    REQUIRE(hits.size() > 10);
    CHECK(hits.front().figure == FigureKind::person);
    CHECK_THAT(hits.front().speed, near(8, 1.8));
}

TEST_CASE("Pedestrians are the same on any device and with any threads", "[threads]") {
    const auto hash_with = [](const std::function<std::unique_ptr<WalkingEngine>()>& make) {
        std::string scenario = village("template: crossroads", "traffic: {density: 8}");
        scenario.replace(scenario.find("80"), 2, "500");
        Run run = run_of(scenario, {.drive = {.rate = 10, .traffic = {.make_walking = make}},
                                    .duration = 60.0 / thread_check_divisor});
        while (!run.ending())
            run.step();
        REQUIRE(run.drive().traffic_counts().pedestrians > 1000);
        return run.drive().hash();
    };
    const std::uint64_t plain = hash_with([] { return cpu_walking(1); });
    CHECK(hash_with([] { return cpu_walking(3); }) == plain);
#ifdef ROADLOOM_HAS_THRUST_HOST
    CHECK(hash_with(thrust_host_walking) == plain);
#endif
    if (!why_not_cuda())
        CHECK(hash_with(cuda_walking) == plain);
}

TEST_CASE("An edit that brings pedestrians puts none into the view") {
    const std::string road = R"(
visibility: 200
start: {node: a, speed: 50 km/h}
courses: {a: {path: [{straight: 300}], cross_section: street, speed_limit: 50 km/h, landscape: {type: inhabited, width: 20}}}
connections: {a.END: a.BEGIN}
)";
    Run run = run_of(road, {.drive = {.rate = 10}, .duration = 120});
    run.step();
    run.edit({parse_network("roadloom: 1\ncrowds: {pedestrians: 100}" + road).network});
    CHECK(run.frame().figures().empty());
    stroll(run);
    CHECK(run.frame().figures().size() > 60);
}

} // namespace roadloom::traffic
