#include "instantiation/scenery/scenery.hpp"
#include "landscape/outline.hpp"
#include "tests/promises/random_edit.hpp"
#include "tests/promises/random_network.hpp"
#include "tests/promises/wayward_driver.hpp"
#include "tests/support/scenes.hpp"
#include "tests/traffic/watched.hpp"
#include "traffic_gpu/flocks/kernels/flocks.hpp"

#include <cstdlib>
#include <set>

namespace roadloom {
namespace {

bool sees(const Frame& frame, const Figure& figure) {
    return distance(figure.position.plan(), frame.driver.position.plan()) <= frame.visibility;
}

std::size_t count_in_view(const Frame& frame, bool birds) {
    return static_cast<std::size_t>(std::ranges::count_if(
        frame.figures(), [&](const Figure& one) { return flies(one.kind) == birds && sees(frame, one); }));
}

/// Watches the animals in view, and holds them against the world's own ground and scenery.
class Gamekeeper {
public:
    std::vector<std::string> faults;
    std::map<FigureKind, std::set<std::uint32_t>> seen;
    double lowest_bird = HUGE_VAL; ///< m above the ground, of those within 100 m of the driver

    explicit Gamekeeper(const Frame& first) : before_(first), ground_(first.world), scenery_(first.world) {}

    void look(const Frame& frame) {
        const std::vector<Figure> now = frame.figures();
        if (std::ranges::adjacent_find(now, std::greater_equal(), &Figure::id) != now.end())
            faults.emplace_back("ids are out of order");
        compare(frame, now, before_.figures());
        before_ = frame;
        if (frame.time < next_inspection_)
            return;
        next_inspection_ = frame.time + 5;
        ground_.set_world(frame.world);
        scenery_.set_world(frame.world);
        const auto batches = scenery_.batches_near(frame.driver.position.plan(), frame.visibility);
        for (const Figure& figure : now)
            if (sees(frame, figure) && (!flies(figure.kind) || figure.id % 4 == 0))
                inspect(frame, figure, batches);
    }

private:
    void require(bool holds, const Figure& figure, const char* otherwise) {
        if (!holds && faults.size() < 5)
            faults.push_back(fmt::format("{} {} {} at {:.1f} s", figure_names.at(static_cast<std::size_t>(figure.kind)),
                                         figure.id, otherwise, before_.time));
    }

    void compare(const Frame& frame, const std::vector<Figure>& now, const std::vector<Figure>& earlier) {
        const auto find = [](const std::vector<Figure>& among, std::uint32_t id) -> const Figure* {
            const auto found = std::ranges::lower_bound(among, id, {}, &Figure::id);
            return found != among.end() && found->id == id ? &*found : nullptr;
        };
        for (const Figure& figure : earlier)
            require(!sees(frame, figure) || find(now, figure.id) != nullptr, figure, "vanishes");
        const double dt = frame.time - before_.time;
        for (const Figure& figure : now) {
            if (!sees(frame, figure))
                continue;
            const Figure* was = find(earlier, figure.id);
            require(was != nullptr, figure, "appears");
            if (was == nullptr)
                continue;
            const double way = norm(figure.position - was->position);
            require(way <= dt * (flies(figure.kind) ? 17 : 1.5), figure, "jumps");
            require(!flies(figure.kind) || way >= dt, figure, "hangs in the air");
            require(std::abs(wrap_angle(figure.heading - was->heading)) <= 2 * dt, figure, "spins");
        }
    }

    void inspect(const Frame& frame, const Figure& figure,
                 std::span<const std::shared_ptr<const SceneryBatch>> batches) {
        seen[figure.kind].insert(figure.id);
        const Vec2 at = figure.position.plan();
        const double above = figure.position.z - ground_.at(at).z;
        require(figure.id >> 29 == static_cast<unsigned>(flies(figure.kind) ? CrowdLayer::birds : CrowdLayer::herds),
                figure, "is in the wrong layer");
        if (flies(figure.kind)) {
            require(figure.position.z > ground_.at(figure.position).z + 3, figure, "flies too low");
            if (distance(at, frame.driver.position.plan()) < 100)
                lowest_bird = std::min(lowest_bird, above);
        } else {
            require(std::abs(above) < 0.15, figure, "is off the ground");
            const auto road = ground_.nearest_road(at);
            require(!road || road->distance > 3, figure, "is on a road");
        }
        for (const auto& batch : batches)
            for (const SceneryObject& object : batch->objects)
                if (std::abs(object.position.x - at.x) < largest_footprint_radius &&
                    (!flies(figure.kind) || figure.position.z < object.position.z + object.look.height))
                    require(Outline::of(object.look, {object.position.plan(), object.heading}).distance_to(at) > 0.3,
                            figure, "is in an object");
    }

    Frame before_;
    Ground ground_;
    Scenery scenery_;
    double next_inspection_ = 0; // s
};

Gamekeeper kept(Run& run) {
    Gamekeeper keeper(run.frame());
    for (; !run.ending() && keeper.faults.empty(); run.step())
        keeper.look(run.frame());
    REQUIRE(keeper.faults == std::vector<std::string>{});
    return keeper;
}

std::string wild_country(const std::string& crowds) {
    return "crowds: " + crowds + R"(
visibility: 400
start: {node: fields, s: 500, speed: 90 km/h}
defaults: {speed_limit: 90 km/h, landscape: {altitude: [15, 30], width: 200}}
courses:
  fields: {path: [{straight: 600}, {left: 40 deg, radius: 600}], elevation: [[0, 0], [1000, 30]]}
  wood: {path: [{right: 40 deg, radius: 700}], landscape: {type: forested}}
connections: {fields.END: wood.BEGIN, wood.END: fields.BEGIN}
)";
}

const Controls parked{.brake = 1};

} // namespace

TEST_CASE("Birds and herds come and go out of view, and keep clear of ground, objects and roads") {
    Run run = run_of(wild_country("{birds: 300, herds: 6}"), {.drive = {.rate = 10}, .duration = 150});
    Gamekeeper keeper = kept(run);
    for (const FigureKind kind : {FigureKind::deer, FigureKind::cow, FigureKind::sheep, FigureKind::crow,
                                  FigureKind::starling, FigureKind::gull})
        CHECK(keeper.seen[kind].size() > 2);
    CHECK(keeper.lowest_bird < 20);
}

TEST_CASE("Wildlife keeps its promises on random networks, with live edits and a wayward driver", "[long]") {
    const char* const given = std::getenv("ROADLOOM_SEEDS");
    const std::string seeds = given != nullptr ? given : "2-6";
    const std::string crowds = "crowds: {birds: 100, herds: 10}\n";
    std::size_t kinds = 0;
    for (auto seed = std::stoull(seeds); seed <= std::stoull(seeds.substr(seeds.find('-') + 1)); ++seed) {
        CAPTURE(seed);
        const auto network = parse_network(promises::random_revision(seed, 0) + crowds).network;
        Drive drive(network, {.layout = {.visibility = 250}, .rate = 10});
        promises::WaywardDriver driver(*network, seed);
        Gamekeeper keeper(drive.frame());
        // Networks that fill the plane with pieces get a shorter drive.
        for (std::uint64_t step = 1; step < 1000 && step * drive.frame().world.pieces->size() < 30000; ++step) {
            drive.step(driver.controls(drive.frame()));
            keeper.look(drive.frame());
            try {
                if (step % 100 == 0)
                    drive.edit(promises::random_edit(drive.network(), seed, step / 100, crowds));
            } catch (const InputError& refusal) {
                REQUIRE_THAT(refusal.what(), contains("the road would end at"));
            }
        }
        CHECK(keeper.faults == std::vector<std::string>{});
        kinds += keeper.seen.size();
    }
    CHECK(kinds > 3);
}

TEST_CASE("Wildlife lives by maps, small loops, hairpins and bridges") {
    const std::string crowds = "roadloom: 1\nvisibility: 300\ncrowds: {birds: 200, herds: 15}\n";
    const std::string village =
        "maps: {village: {file: " ROADLOOM_SOURCE_DIR "/data/maps/village.xodr}}\nstart: {node: village}\n";
    const std::string ring = "start: {node: ring}\ncourses: {ring: {path: [{left: 360 deg, radius: 90}]}}\n"
                             "connections: {ring.END: ring.BEGIN}\n";
    const std::string scene = GENERATE_COPY(village, ring, scenes::hairpin, scenes::bridge);
    CAPTURE(scene);
    Run run(parse_network(crowds + scene).network, {.drive = {.rate = 10}, .duration = 40});
    const Gamekeeper keeper = kept(run);
    CHECK(std::ranges::any_of(keeper.seen, [](const auto& each) { return flies(each.first); }));
    CHECK(std::ranges::any_of(keeper.seen, [](const auto& each) { return !flies(each.first); }));
}

TEST_CASE("There are as many birds in view, and herds by the road, as the scenario says, for 100 km", "[long]") {
    Run run = run_of(R"(
crowds: {birds: 400, herds: 1}
visibility: 1000
start: {node: road, s: 400 km}
courses: {road: {path: [{straight: 500 km}], landscape: {type: bare}}})",
                     {.drive = {.rate = 10}});
    const Vec3 start = run.frame().driver.position;
    double birds = 0;
    std::size_t most = 0;
    std::set<std::uint32_t> cattle;
    constexpr int steps = 9900;
    for (int i = 1; i <= steps; ++i) {
        run.step({.pose = CarPose{.position = {start.x + 10.0 * i, start.y, NAN}, .speed = 100}});
        if (i % 50 != 0)
            continue;
        birds += static_cast<double>(count_in_view(run.frame(), true)) * 50 / steps;
        most = std::max(most, run.frame().figures().size());
        for (const Figure& figure : run.frame().crowds[CrowdLayer::herds].after->figures)
            cattle.insert(figure.id);
    }
    CHECK_THAT(birds, near(400, 40));
    CHECK_THAT(static_cast<double>(cattle.size()), near(100 * 13, 325)); // 13 head to a herd
    CHECK(most < 1100);
}

TEST_CASE("Herds graze and wander, and flocks hold together") {
    Run run = run_of(wild_country("{birds: 300, herds: 8}"), {.drive = {.rate = 10}, .duration = 240});
    while (!run.ending())
        run.step({parked});
    const std::vector<Figure> all = run.frame().figures();
    std::map<bool, double> counts;
    double grazing = 0;
    double roaming = 0;
    double in_company = 0;
    double jostled = 0;
    for (const Figure& one : all) {
        double nearest = HUGE_VAL;
        for (const Figure& other : all)
            nearest = other.id == one.id ? nearest : std::min(nearest, norm(other.position - one.position));
        ++counts[flies(one.kind)];
        jostled += nearest < build_of(one.kind).width ? 1 : 0;
        in_company += nearest < 10 ? 1 : 0;
        grazing += one.speed < 0.1 ? 1 : 0;
        roaming += one.travel > 10 ? 1 : 0;
    }
    REQUIRE(counts[false] > 30);
    CHECK_THAT(grazing / counts[false], near(0.55, 0.25));
    CHECK(roaming / counts[false] > 0.9);
    CHECK(in_company / static_cast<double>(all.size()) > 0.9);
    CHECK(jostled / static_cast<double>(all.size()) < 0.02);
}

TEST_CASE("No birds live over a village's houses, nor herds in its gardens") {
    Run run = run_of(R"(
crowds: {birds: 500, herds: 20}
start: {node: road, s: 1000}
courses: {road: {path: [{straight: 2000}], landscape: {type: inhabited, width: 38}}})",
                     {});
    CHECK(run.frame().figures().empty());
}

TEST_CASE("Wildlife that a live edit adds begins beyond the view") {
    Trip trip(wild_country("none"), {.drive = {.rate = 10}, .duration = 130});
    trip.until([&] { return trip.frame().time >= 5; });
    CHECK(trip.frame().crowds[CrowdLayer::birds].after == nullptr);
    trip.revise(wild_country("{birds: 300, herds: 6}"));
    CHECK(count_in_view(trip.frame(), true) + count_in_view(trip.frame(), false) == 0);
    kept(trip.run);
    CHECK(count_in_view(trip.frame(), true) > 0);
}

TEST_CASE("Wildlife is in a drive's hash, whatever the threads or the back end", "[threads]") {
    const auto hash_of = [](const std::string& crowds, const TrafficOptions& options) {
        Run run = run_of(wild_country(crowds),
                         {.drive = {.rate = 10, .traffic = options}, .duration = 8.0 / thread_check_divisor});
        while (!run.ending())
            run.step();
        return run.drive().hash();
    };
    const std::string many = "{birds: 9000, herds: 6}";
    const std::uint64_t plain = hash_of(many, {.threads = 1});
    CHECK(hash_of(many, {.threads = 3}) == plain);
    const std::string few = "{birds: 300, herds: 6}";
    CHECK(hash_of(few, {}) != plain);
    CHECK(hash_of("{birds: 300, herds: 12}", {}) != hash_of(few, {}));
#ifdef ROADLOOM_HAS_THRUST_HOST
    const auto on_thrust = [] {
        auto flocks = traffic::thrust_host_flocks();
        flocks->set_search({.is_flat = true});
        return flocks;
    };
    CHECK(hash_of(few, {.make_flocks = on_thrust}) == hash_of(few, {}));
#endif
}

TEST_CASE("The step rate does not change how the animals move") {
    const auto figures_at = [](double rate) {
        Run run = run_of(wild_country("{birds: 300, herds: 6}"), {.drive = {.rate = rate}, .duration = 10});
        const DriverState start = run.frame().driver;
        while (!run.ending())
            run.step({.pose = CarPose{start.position, start.heading}});
        return run.frame().figures();
    };
    const std::vector<Figure> slow = figures_at(10);
    CHECK_FALSE(slow.empty());
    CHECK((figures_at(144) == slow));
}

} // namespace roadloom
