#include "tests/story/rig.hpp"

namespace roadloom::story_test {

TEST_CASE("a change of speed has its rate at its steepest, and its distance") {
    for (const auto curve : {Transition::Curve::linear, Transition::Curve::cubic, Transition::Curve::sinusoidal}) {
        StoryRig rig;
        const EntityIndex by_rate = rig.car(in_lane(0), 10);
        const EntityIndex by_distance = rig.car(in_lane(0), 10);
        rig.tell(by_rate, speed_to(20, at_rate(2, curve)));
        const std::size_t action = rig.tell(by_distance, speed_to(20, {curve, Transition::By::distance, {150}}));
        double steepest = 0;
        while (!rig.player().is_complete(action)) {
            rig.step();
            steepest = std::max(steepest, rig[by_rate].acceleration);
        }
        CHECK_THAT(steepest, near(2, 1e-3));
        CHECK(rig[by_rate].speed == 20);
        CHECK_THAT(rig[by_distance].travelled, near(150, 1e-3));
    }
}

TEST_CASE("one who was held back goes on without a jump") {
    StoryRig rig;
    const EntityIndex busy = rig.car(in_lane(0), 10);
    const EntityIndex idle = rig.car(in_lane(0), 10);
    const std::size_t action = rig.tell(busy, speed_to(14, over(2, Transition::Curve::sinusoidal)));
    rig[busy].allowed_acceleration = rig[idle].allowed_acceleration = -8;
    rig.play(3);
    CHECK(rig[busy].speed == 0);
    CHECK_FALSE(rig.player().is_complete(action));
    rig[busy].allowed_acceleration = rig[idle].allowed_acceleration = HUGE_VAL;
    rig.play(1);
    CHECK_THAT(rig[busy].speed, near(2, 1e-6));
    CHECK_THAT(rig[idle].speed, near(2, 1e-6));
    rig.play(10);
    CHECK(rig[busy].speed == 14);
    CHECK_THAT(rig[idle].speed, near(10, 1e-9));
}

TEST_CASE("one under the traffic gets a speed and is not moved, until an action steers it") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(100), 20);
    rig.tell(car, speed_to(10, at_rate(3)));
    const std::size_t change = rig.tell(car, LaneChangeAction{.lane = 1, .transition = over(3)}, from_time(1));
    const std::size_t back = rig.tell(car, AmbientAction{}, when(ElementTest{change}));
    rig[car].controller = Controller::traffic;
    const Vec3 start = rig[car].position;
    rig.play(1);
    CHECK(rig[car].acceleration == -3);
    CHECK(rig[car].position == start);
    rig.step();
    CHECK(rig[car].controller == Controller::actions);
    CHECK_THAT(norm(rig[car].position - start), near(0.17, 0.001));
    rig.play_out(change);
    CHECK_THAT(rig[car].position.y, near(-start.y, 1e-9));
    rig.play_out(back);
    CHECK_THAT(rig[car].position.y, near(start.y, 1e-9));
    CHECK(rig[car].controller == Controller::traffic);
    CHECK(rig[car].is_released);
}

TEST_CASE("a profile and a sine give their speeds") {
    StoryRig rig;
    const EntityIndex stepped = rig.car(in_lane(0), 10);
    const EntityIndex swinging = rig.car(in_lane(0), 10);
    const std::size_t profile = rig.tell(
        stepped, SpeedProfileAction{{{Parameter{2}, {20}}, {std::nullopt, {14}}}, {}, {.deceleration = Parameter{3}}});
    rig.tell(swinging, SineAction{.amplitude = {2}, .period = {4}});
    rig.play(1);
    CHECK_THAT(rig[stepped].speed, near(15, 1e-9));
    CHECK_THAT(rig[swinging].speed, near(12, 1e-9));
    CHECK_THAT(rig.play_out(profile), near(4, 1e-9));
    CHECK(rig[stepped].speed == 14);
    CHECK_THAT(rig[swinging].speed, near(10, 1e-9));
}

TEST_CASE("a limit of jerk rounds a profile off, and it still ends at its speed") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(0), 0);
    const std::size_t profile = rig.tell(
        car,
        SpeedProfileAction{{{std::nullopt, {10}}}, {}, {Parameter{2}, Parameter{2}, {}, Parameter{1}, Parameter{1}}});
    double sharpest = 0;
    while (!rig.player().is_complete(profile) && rig.player().time() < 20) {
        const double before = rig[car].acceleration;
        rig.step();
        sharpest = std::max(sharpest, std::abs(rig[car].acceleration - before) / StoryRig::dt);
    }
    CHECK(sharpest < 1.001);
    CHECK(rig[car].speed == 10);
    CHECK_THAT(rig.player().time(), near(7, 0.1));
}

TEST_CASE("a time gap to an unsteady driver holds, behind and ahead, from a standstill far behind") {
    const auto order = GENERATE(GapAction::Order::behind, GapAction::Order::ahead);
    StoryRig rig;
    const EntityIndex driver = rig.car(in_lane(300), 20);
    const EntityIndex car = rig.car({TrackPlace{0, {0}, {0}, 1}, Parameter{0}}, 0);
    rig.tell(driver, SineAction{.amplitude = {2}, .period = {20}});
    rig.tell(car,
             GapAction{driver, {1.5}, true, order, {}, true, MotionLimits{Parameter{3}, Parameter{5}, Parameter{40}}});
    const auto gap = [&] {
        const bool is_behind = order == GapAction::Order::behind;
        return ((is_behind ? 1 : -1) * (rig[driver].position.x - rig[car].position.x) - 4) /
               rig[is_behind ? car : driver].speed;
    };
    double overshoot = 0;
    double worst = 0;
    while (rig.player().time() < 80) {
        rig.step();
        overshoot = std::max(overshoot, order == GapAction::Order::behind ? 1.5 - gap() : gap() - 1.5);
        worst = rig.player().time() > 45 ? std::max(worst, std::abs(gap() - 1.5)) : 0;
    }
    CHECK(overshoot < 0.03);
    CHECK(worst < 0.02);
}

TEST_CASE("a gap without limits is exact at once, also in a bend") {
    StoryRig rig(circular_road);
    const EntityIndex lead = rig.car(in_lane(100), 10);
    const EntityIndex car = rig.car(in_lane(0), 0);
    rig.tell(lead, speed_to(20, over(5)));
    rig.tell(car, GapAction{.to = lead, .gap = {30}, .is_continuous = true});
    for (const double seconds : {0.01, 3.0}) {
        rig.play(seconds);
        CHECK_THAT(rig[lead].on_road->s - rig[car].on_road->s, near(34, 1e-3));
        CHECK(rig[car].speed == rig[lead].speed);
    }
}

TEST_CASE("an entity's own limit bounds a change of speed, and gives way to an arrival") {
    StoryRig rig;
    const EntityIndex other = rig.car(in_lane(0), 20);
    const EntityIndex told = rig.car(in_lane(0), 0);
    const EntityIndex timed = rig.car(in_lane(500), 0);
    rig.board->entities[told].most_acceleration = rig.board->entities[timed].most_acceleration = 1;
    rig.tell(told, speed_to(10, at_rate(2)));
    rig.tell(timed, ArriveAction{in_lane(525), other, in_lane(100), {}, SpeedTarget{{10}}});
    rig.play(3);
    CHECK_THAT(rig[told].speed, near(3, 1e-6));
    CHECK_THAT(rig[timed].speed, near(6, 0.01));
}

TEST_CASE("one arrives with another, whose speed changes") {
    const auto [start, final_speed] = GENERATE(std::pair(0.0, 8.0), std::pair(15.0, 8.0), std::pair(2.0, 3.0),
                                               std::pair(5.0, -1.0), std::pair(25.0, -1.0));
    StoryRig rig;
    const EntityIndex other = rig.car(in_lane(0), 20);
    const EntityIndex car = rig.car(in_lane(360, 1), start);
    rig.tell(other, speed_to(15, over(4)), from_time(2));
    ArriveAction arrive{.place = in_lane(300, 1),
                        .with = other,
                        .their_place = in_lane(300),
                        .steady = {10},
                        .tolerance = 1e-4,
                        .their_tolerance = 0.1};
    if (final_speed > 0)
        arrive.final_speed = SpeedTarget{{final_speed}};
    const std::size_t action = rig.tell(car, arrive);
    while (!rig.player().is_complete(action)) {
        rig.step();
        REQUIRE(rig[car].speed >= 0);
        if (final_speed > 0 && rig[car].position.x < 309.8)
            REQUIRE(rig[car].speed == final_speed);
    }
    CHECK_THAT(rig[other].position.x, near(300, final_speed > 0 ? 0.6 : 2)); // it may creep up to its place
    CHECK_THAT(rig[car].position.x, near(300, 0.2));
}

} // namespace roadloom::story_test
