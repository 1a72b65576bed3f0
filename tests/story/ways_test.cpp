#include "tests/story/rig.hpp"

namespace roadloom::story_test {
namespace {

std::string arms_of(const std::string& junction) {
    return R"(
start: {node: approach, s: 100}
courses:
  approach: {path: [{straight: 200}]}
  left: {path: [{straight: 200}]}
  straight: {path: [{straight: 200}]}
  right: {path: [{straight: 200}]}
connections: {approach.END: cross.BOTTOM_1, cross.LEFT_1: left.BEGIN, cross.TOP_1: straight.END, cross.RIGHT_1: right.BEGIN}
areas: {cross: {template: )" +
           junction + "}}\n";
}

/// Plays, and returns the m by which a step's length differs most from what the speed gives.
double worst_step(StoryRig& rig, EntityIndex entity, double seconds) {
    double worst = 0;
    for (const double end = rig.player().time() + seconds - 1e-6; rig.player().time() < end;) {
        const Vec2 before = rig[entity].position.plan();
        rig.step();
        worst = std::max(worst, std::abs(distance(before, rig[entity].position.plan()) -
                                         std::abs(rig[entity].speed) * StoryRig::dt));
    }
    return worst;
}

TrajectoryAction along(Trajectory trajectory, std::optional<TrajectoryAction::Timing> timing = {}) {
    return {std::make_shared<const Trajectory>(std::move(trajectory)), timing};
}

} // namespace

TEST_CASE("the speed is that of the path, in a bend and while changing lanes") {
    StoryRig rig(circular_road);
    const EntityIndex car = rig.car(in_lane(0), 10);
    const double start = rig[car].on_road->t;
    StoryRig changing(circular_road);
    changing.car(in_lane(0), 10);
    const std::size_t change =
        changing.tell(car, LaneChangeAction{1, car, {0}, at_rate(2, Transition::Curve::sinusoidal), true});
    CHECK(worst_step(rig, car, 10) < 1e-6);
    CHECK_THAT(rig[car].on_road->s, near(100 * 100 / (100 - start), 1e-6));
    CHECK(worst_step(changing, car, 1) < 1e-4);
    CHECK(changing[car].fittings == bit_of(Fitting::left_indicator));
    CHECK_THAT(changing.play_out(change), near(pi / 2 * -2 * start / 2, 0.01));
    CHECK_THAT(changing[car].on_road->t, near(-start, 1e-9));
    CHECK(changing[car].fittings == 0);
}

TEST_CASE("an offset keeps to its lateral acceleration, and a side gap is taken up") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(0), 20);
    const EntityIndex beside = rig.car({TrackPlace{0, {0}, {0}, 1}, Parameter{0}}, 20);
    const std::size_t swerve = rig.tell(car, LaneOffsetAction{.offset = {-1.5},
                                                              .transition = {Transition::Curve::sinusoidal},
                                                              .most_acceleration = Parameter{0.3}});
    const std::size_t closing = rig.tell(
        beside,
        SideGapAction{.to = car, .gap = {0.5}, .limits = MotionLimits{Parameter{1}, Parameter{1}, Parameter{1}}},
        from_time(6));
    CHECK_THAT(rig.play_out(swerve), near(pi * std::sqrt(0.75 / 0.3), 0.01));
    CHECK(rig.play_out(closing) < 15);
    CHECK_THAT(rig[beside].position.y - rig[car].position.y, near(2.5, 0.02));
}

TEST_CASE("a junction is left straight on, or by the turn that was asked for") {
    const std::string junction = GENERATE("crossroads", "roundabout");
    using Turn = RouteAction::Turn;
    StoryRig rig(arms_of(junction));
    const std::vector<std::pair<std::vector<Turn>, std::string>> ways{
        {{}, "straight"}, {{Turn::left}, "left"}, {{Turn::right}, "right"}};
    for (const auto& way : ways)
        rig.tell(rig.car(in_lane(190), 10), RouteAction{.turns = way.first});
    CHECK(worst_step(rig, 1, 22) < 0.005);
    for (EntityIndex car = 0; car < ways.size(); ++car) {
        CHECK(rig.node_under(car) == ways[car].second);
        CHECK((rig[car].on_road->t > 1) == (car == 0)); // that course is driven against its s
    }
}

TEST_CASE("a route to a place, and the distance to it, lead through a junction") {
    const std::string junction = GENERATE("crossroads", "roundabout");
    StoryRig scout(arms_of(junction));
    scout.tell(scout.car(in_lane(100), 10), RouteAction{.turns = {RouteAction::Turn::left}});
    scout.play(30);
    REQUIRE(scout.node_under(0) == "left");
    const Place goal = at_point(scout[0].position.x, scout[0].position.y);

    StoryRig rig(arms_of(junction));
    const EntityIndex car = rig.car(in_lane(100), 10);
    rig.tell(car, RouteAction{std::make_shared<const PlannedRoute>(PlannedRoute{{goal}})});
    const double time = rig.time_of(when(EntityTest{.entities = {car},
                                                    .quantity = EntityTest::Quantity::time_to_collision,
                                                    .other = goal,
                                                    .measuring = {.is_between_boxes = false},
                                                    .threshold = {Threshold::Relation::at_most, {25}}}));
    CHECK_THAT(time, near(5, 0.02));
    rig.play(30 - rig.player().time());
    CHECK(norm(rig[car].position - scout[0].position) < 0.01);
}

TEST_CASE("a lane that ends is left for the next, without a jump") {
    StoryRig rig(R"(
start: {node: road}
courses: {road: {path: [{straight: 2000}], stretches: [{to: 500, add: driving}]}}
)");
    const Road& road = rig.frame.world.pieces->front().piece->road;
    const auto outer_lane = [&](double s) {
        int id = 0;
        for (const Lane& lane : road.section_at(s).lanes.right)
            id = lane.type == LaneType::driving ? lane.id : id;
        return id;
    };
    const EntityIndex car = rig.car(in_lane(100, outer_lane(100)), 30);
    CHECK(worst_step(rig, car, 40) < 0.005);
    CHECK_THAT(rig[car].position.y, near(road.lane(1300, outer_lane(1300))->t.middle(), 1e-6));
}

TEST_CASE("a dead end stops one, and one who faces across goes straight") {
    StoryRig rig("start: {node: road}\ncourses: {road: {path: [{straight: 100}], elevation: [[0, 0], [100, 5]]}}\n");
    const EntityIndex car = rig.car(in_lane(50), 10);
    const EntityIndex backing = rig.car(in_lane(50), -2);
    const EntityIndex walker = rig.car({TrackPlace{0, {50}, {-6}}, Parameter{pi / 2}}, 2, EntityKind::adult);
    const std::size_t waited = rig.add({.start = when(EntityTest{.entities = {car},
                                                                 .quantity = EntityTest::Quantity::road_end_time,
                                                                 .threshold = {Threshold::Relation::at_least, {1}}})});
    CHECK(rig[car].pitch > 0.04);
    CHECK_THAT(rig[car].position.z, near(rig.ground.at(rig[car].position).z, 1e-3));
    CHECK_THAT(rig.play_out(waited), near(6, 0.03));
    rig.play(10 - rig.player().time());
    CHECK(rig[car].speed == 0);
    CHECK_THAT(rig[car].position.x, near(100, 1e-9));
    CHECK_THAT(rig[backing].position.x, near(30, 1e-6));
    CHECK(distance(rig[walker].position.plan(), {50, 14}) < 1e-6);
    CHECK_THAT(rig[walker].on_road->t, near(14, 1e-3));
}

TEST_CASE("one whose piece leaves the world is absent") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(50), 10);
    const std::size_t action = rig.tell(car, speed_to(20, over(60)));
    rig.step();
    rig.ground.set_world({std::make_shared<const std::vector<LaidPiece>>(), rig.frame.world.far_ground});
    rig.step();
    CHECK_FALSE(rig[car].is_present);
    CHECK(rig.player().is_complete(action));
}

TEST_CASE("a timed polyline sets the speed, and ends in the lane that it is then in") {
    StoryRig rig(circular_road);
    const EntityIndex car = rig.car(in_lane(0), 0);
    const std::size_t action = rig.tell(
        car,
        along({.vertices = {{in_lane(0), Parameter{1}}, {in_lane(20), Parameter{3}}, {in_lane(40, 1), Parameter{4}}}},
              TrajectoryAction::Timing{}));
    rig.play(0.9);
    CHECK(rig[car].speed == 0);
    rig.play(1);
    CHECK_THAT(rig[car].speed, near(10.15, 0.05));
    CHECK_THAT(rig.play_out(action), near(4, 1e-9));
    const double t = rig[car].on_road->t;
    CHECK(t > 1);
    CHECK(worst_step(rig, car, 5) < 1e-4);
    CHECK_THAT(rig[car].on_road->t, near(t, 1e-6));
}

TEST_CASE("one who has crossed on a trajectory goes straight on, but in OpenSCENARIO along the lane") {
    const bool is_openscenario = GENERATE(false, true);
    StoryRig rig;
    const EntityIndex walker = rig.car(at_point(50, -2), 1, EntityKind::adult);
    rig.tell(walker, along({.vertices = {{at_point(50, -2)}, {at_point(50.01, 2)}}}), {}, 0);
    if (!is_openscenario)
        rig.board->story.reset();
    rig.play(7);
    CHECK(distance(rig[walker].position.plan(), is_openscenario ? Vec2{53, 2} : Vec2{50, 5}) < 0.03);
}

TEST_CASE("clothoids and a NURBS draw the same quarter circle") {
    StoryRig rig;
    const double corner = std::sqrt(0.5);
    rig.tell(rig.car(at_point(100, 0), 5),
             along({.form = Trajectory::Form::clothoids,
                    .clothoids = {{.start_curvature = 0.05, .end_curvature = 0.05, .length = 10 * pi}}}));
    rig.tell(rig.car(at_point(100, 0), 5),
             along({.form = Trajectory::Form::nurbs,
                    .vertices = {{at_point(100, 0)}, {at_point(120, 0), {}, corner}, {at_point(120, 20)}},
                    .knots = {0, 0, 0, 1, 1, 1}}));
    rig.play(4);
    for (const EntityIndex car : {0U, 1U}) {
        CHECK(distance(rig[car].position.plan(), {100 + 20 * std::sin(1), 20 - 20 * std::cos(1)}) < 0.005);
        CHECK_THAT(rig[car].heading, near(1, 0.005));
    }
}

TEST_CASE("a smooth trajectory starts from the pose, and one in reverse takes a path backwards") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(0), 10);
    const EntityIndex backing = rig.car(at_point(100, 0), -2);
    const std::size_t action = rig.tell(car, along({Trajectory::Form::smooth, {{in_lane(40, 1)}}}));
    rig.tell(backing, along({.vertices = {{at_point(100, 0)}, {at_point(0, 0)}}}));
    CHECK(worst_step(rig, car, 0.1) < 1e-4);
    CHECK(rig[car].heading < 0.02);
    rig.play_out(action);
    CHECK(rig[car].position.y > 1);
    CHECK_THAT(rig[car].heading, near(0, 1e-6));
    CHECK_THAT(rig[backing].position.x, near(100 - 2 * rig.player().time(), 1e-9));
    CHECK_THAT(rig[backing].heading, near(0, 1e-9));
}

TEST_CASE("no number makes a state that is not finite") {
    const double value = GENERATE(0.0, -1.0, 1e-300, 1e300, -1e300, HUGE_VAL, double{NAN});
    const Parameter p{value};
    const Place place{RelativePlace{0, RelativePlace::Axes::way, p, p, 1 << 30}, p};
    const MotionLimits limits{p, p, p, p, p};
    const std::vector<TrajectoryVertex> vertices{
        {place, p, value}, {at_point(value, 1), p, value}, {in_lane(value), Parameter{1}}};
    std::vector<Action> actions{
        SpeedProfileAction{{{p, p}, {std::nullopt, {1}}}, 0, limits},
        SineAction{p, p, p},
        GapAction{0, p, true, {}, {}, true},
        GapAction{0, p, true, {}, {}, true, limits},
        SideGapAction{0, p, {}, true, true},
        SideGapAction{0, p, {}, true, true, limits},
        ArriveAction{place, 0, in_lane(500), p, {}, p, true, value, value},
        ArriveAction{in_lane(400), 0, in_lane(500), p, SpeedTarget{p}, p, true, value, value, limits},
        TeleportAction{place}};
    for (const auto by : {Transition::By::rate, Transition::By::time, Transition::By::distance}) {
        const Transition transition{Transition::Curve::cubic, by, p};
        actions.insert(actions.end(),
                       {SpeedAction{{p, 0, true}, transition}, LaneChangeAction{-(1 << 30), {}, p, transition},
                        LaneOffsetAction{p, 0, false, transition, p, true}});
    }
    for (const auto form :
         {Trajectory::Form::polyline, Trajectory::Form::smooth, Trajectory::Form::clothoids, Trajectory::Form::nurbs}) {
        const Trajectory trajectory{
            form, vertices, {{{}, value, 1, value, value, value, value}}, {0, 0, value, 1, 1}, value > 0};
        actions.insert(actions.end(),
                       {along(trajectory), along(trajectory, TrajectoryAction::Timing{true, value, value})});
    }
    StoryRig rig;
    rig.car(in_lane(100), 10);
    for (const Action& action : actions)
        rig.tell(rig.car(in_lane(50), 10), action);
    rig.play(0.2);
    for (EntityIndex index = 0; index < rig.board->entities.size(); ++index) {
        const EntityState& state = rig[index];
        CAPTURE(value, index);
        CHECK(std::isfinite(norm(state.position) + state.heading + state.pitch + state.roll + state.speed +
                            state.acceleration + state.travelled));
    }
}

} // namespace roadloom::story_test
