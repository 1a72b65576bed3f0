// Vehicles that are put by hand on the arms of one junction, with no driver.
#include "instantiation/roadside/signals.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"
#include "tests/traffic/whole_round.hpp"
#include "traffic_gpu/vehicles/kernels/engines.hpp"
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr double east = 0;
constexpr double north = pi / 2;

/// The junction's middle is the origin. Its arms lead out of view, but only those named in `open` lead on.
class Crossroads {
public:
    explicit Crossroads(const std::string& control,
                        const std::vector<std::string>& open = {"BOTTOM", "LEFT", "TOP", "RIGHT"}) {
        std::string text = "start: a\ndefaults: {cross_section: street, speed_limit: 50 km/h}\n"
                           "courses: {arm: {path: [{straight: 2000}]}}\nareas: {a: {template: crossroads, control: " +
                           control + "}}\nconnections:\n";
        for (const std::string& side : open)
            text += "  a." + side + "_1: arm.BEGIN\n";
        world = scenes::first_frame(text, 300).world;
        whole_round(network_, world, area().centre, 300);
        engine_->edit_lanes(network_.edits());
        network_.send_aspects(signals_.at(world, 0), *engine_);
        orders_.context.dt = 0.05F;
    }

    const Piece& area() const { return *world.pieces->front().piece; }
    double time() const { return orders_.context.time; }

    /// Its front is `before` m from the middle, and it heads that way in the area's frame. Returns its id.
    std::uint32_t add(double heading, double before, float pace = 1) {
        const Vec2 ahead = area().placement.turn(direction(heading));
        const Vec2 place = area().centre - before * ahead - 1.6 * left_of(ahead);
        for (Index index = 0; index < network_.lanes().size(); ++index) {
            const FlatLane& lane = network_.lanes()[index];
            const PlanPoint start = plan_point(lane, network_.arrays().knots, 0);
            const double s = dot(ahead, place - start.place.plan());
            if (!lane.is_turning_place && dot(start.tangent, ahead) > 0.99 &&
                std::abs(cross(ahead, place - start.place.plan())) < 1 && s >= 0 && s < lane.length) {
                ++count_;
                engine_->take_departures();
                const SpawnRequest spawn{driver_slots + count_ - 1, count_,         index, static_cast<float>(s),
                                         VehicleKind::saloon,       {.speed = pace}};
                engine_->inject(orders_.context, {&spawn, 1});
                break;
            }
        }
        REQUIRE(engine_->take_departures().empty());
        return count_;
    }

    /// Notes when each vehicle's middle first comes within 10 m of the junction's, and its least speed before that.
    void run(double seconds) {
        for (const double end = time() + seconds; time() < end;) {
            orders_.context.time = ++orders_.context.step * double{orders_.context.dt};
            network_.send_aspects(signals_.at(world, time()), *engine_);
            engine_->step(orders_);
            engine_->report({{area().centre.x, area().centre.y, 0}, 1000, 0}, report);
            for (const VehiclePose& seen : report.poses) {
                if (entered.contains(seen.id))
                    continue;
                float& least = slowest.try_emplace(seen.id, seen.speed).first->second;
                least = std::min(least, seen.speed);
                if (std::hypot(seen.body.place[0], seen.body.place[1]) < 10)
                    entered[seen.id] = time();
            }
        }
    }

    World world;
    StepReport report;
    std::map<std::uint32_t, double> entered;
    std::map<std::uint32_t, float> slowest;

private:
    LaneNetwork network_;
    SignalControl signals_;
    std::unique_ptr<Engine> engine_ = cpu_engine(1);
    StepInput orders_;
    std::uint32_t count_ = 0;
};

} // namespace

TEST_CASE("The minor road waits for the major one, which does not slow down") {
    Crossroads crossing("{priority: [BOTTOM_1, TOP_1]}", {"BOTTOM", "LEFT", "TOP"});
    std::vector<std::uint32_t> major;
    for (const double before : {100, 135, 170})
        major.push_back(crossing.add(north, before));
    const auto minor = crossing.add(east, 75);
    crossing.run(60);
    REQUIRE(crossing.entered.size() == 4);
    CHECK(crossing.entered[minor] > crossing.entered[major[0]]);
    CHECK(crossing.slowest[major[0]] > 4); // as much as a turn takes
}

TEST_CASE("Right goes before left") {
    Crossroads crossing("right_before_left", {"BOTTOM", "LEFT", "RIGHT", "TOP"});
    const auto from_left = crossing.add(east, 100);
    const auto from_right = crossing.add(north, 100);
    crossing.run(40);
    REQUIRE(crossing.entered.size() == 2);
    CHECK(crossing.entered[from_right] <= crossing.entered[from_left]);
    CHECK(crossing.slowest[from_right] > 3);
}

TEST_CASE("Of four cars that reach a junction together, all get across") {
    for (const char* control : {"right_before_left", "all_way_stop", "none"})
        for (int spare = 0; spare < 12; ++spare) { // other steps draw other turns
            CAPTURE(control, spare);
            Crossroads crossing(control);
            crossing.run(0.3 * spare);
            for (const double heading : {east, north, pi, -north})
                crossing.add(heading, 100);
            crossing.run(45);
            CHECK(crossing.entered.size() == 4);
        }
}

TEST_CASE("At an all-way stop everybody stops, and the first to come goes first") {
    Crossroads crossing("all_way_stop");
    const auto first = crossing.add(east, 90);
    const auto second = crossing.add(north, 105);
    crossing.run(40);
    REQUIRE(crossing.entered.size() == 2);
    CHECK(crossing.entered[first] < crossing.entered[second]);
    CHECK(crossing.slowest[first] < 0.05);
    CHECK(crossing.slowest[second] < 0.05);
}

TEST_CASE("Nobody runs a red light") {
    Crossroads crossing("signals");
    std::vector<std::uint32_t> ids;
    for (int car = 0; car < 30; ++car) {
        ids.push_back(crossing.add(north, 400));
        crossing.run(5.3);
    }
    crossing.run(150);
    REQUIRE(crossing.entered.size() == ids.size());
    const SignalTiming plan = timing_of(crossing.area(), crossing.area().area()->signal_group_at(0));
    REQUIRE(crossing.area().area()->ports[0].name == "BOTTOM_1");
    for (const std::uint32_t id : ids)
        CHECK_FALSE((plan.aspect_at(crossing.entered[id] - 1).red && plan.aspect_at(crossing.entered[id]).red));
    CHECK(std::ranges::count_if(crossing.slowest, [](const auto& each) { return each.second < 0.05; }) > 5);
}

TEST_CASE("Nobody enters a junction whose exit is full") {
    Crossroads crossing("none", {"BOTTOM", "TOP"});
    const auto crawler = crossing.add(north, -16.5, 0.001F);
    const auto follower = crossing.add(north, 30);
    crossing.run(6);
    CHECK_FALSE(crossing.entered.contains(follower));
    crossing.run(40);
    CHECK(crossing.entered.contains(follower));
    CHECK_FALSE(crossing.entered.contains(crawler));
}

} // namespace roadloom::traffic
