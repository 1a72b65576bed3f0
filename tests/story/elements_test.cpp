#include "tests/story/rig.hpp"

namespace roadloom::story_test {

using Relation = Threshold::Relation;
using Quantity = EntityTest::Quantity;

TEST_CASE("a sequence passes its instant actions in one step, and waits for as long as a wait lasts") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(10), 10);
    const std::size_t list = rig.add({.is_sequence = true});
    rig.tell(car, FittingAction{.on = bit_of(Fitting::horn)}, {}, list);
    rig.tell(car, OnsetAction{}, {}, list);
    rig.add({.lasts = Parameter{0.5}}, list);
    rig.tell(car, speed_to(0, at_rate(4)), {}, list);
    CHECK(rig.step().onsets.size() == 1);
    CHECK(rig[car].fittings == bit_of(Fitting::horn));
    rig.play(0.49);
    CHECK(rig[car].speed == 10);
    rig.step();
    CHECK(rig[car].acceleration == -4);
    CHECK_THAT(rig.play_out(list), near(3, 1e-9));
    CHECK_THAT(rig[car].position.x, near(10 + 5 + 12.5, 1e-6));
}

TEST_CASE("a stopped element leaves the speed, and switches off what it held on") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(10), 10);
    const std::size_t both = rig.add({.lasts = Parameter{1}});
    rig.tell(car, speed_to(0, at_rate(4)), {}, both);
    rig.add(
        {.action = FittingAction{bit_of(Fitting::brake_lights), 0, true}, .actors = {car}, .runs_until_stopped = true},
        both);
    rig.play(1);
    CHECK(rig[car].fittings != 0);
    rig.play(2);
    CHECK(rig[car].fittings == 0);
    CHECK_THAT(rig[car].speed, near(6, 1e-9));
}

TEST_CASE("an edge needs a change, and a delay keeps what held for one step") {
    const TimeTest from_start{{Relation::at_least, {0}}};
    CHECK(StoryRig().time_of(when(from_start)) == 0);
    CHECK(StoryRig().time_of(when(from_start, Condition::Edge::rising), 5) > 4.9);
    CHECK_THAT(StoryRig().time_of(when(TimeTest{{Relation::less, {2}}}, Condition::Edge::falling, 1.234)),
               near(3.24, 1e-9));

    StoryRig rig;
    const std::size_t action = rig.tell(rig.car(in_lane(10), 0), speed_to(5, over(2)));
    CHECK_THAT(rig.time_of(when(ElementTest{action, ElementTest::State::ends}, {}, 3)), near(5, 1e-9));
}

TEST_CASE("a step that was rounded to a float still meets a round time") {
    StoryRig rig;
    const std::size_t wait = rig.add({.start = from_time(10)});
    int steps = 0;
    for (; !rig.player().is_complete(wait); ++steps)
        rig.player().step(rig.scene, double{0.01F});
    CHECK(steps == 1001);
}

TEST_CASE("an action takes over from one of its kind, which is stopped") {
    StoryRig rig;
    const EntityIndex car = rig.car(in_lane(10), 10);
    const std::size_t first = rig.tell(car, speed_to(30, at_rate(1)));
    const std::size_t aside = rig.tell(car, LaneOffsetAction{.offset = {1}, .transition = over(4)});
    rig.tell(car, speed_to(0, at_rate(1)), from_time(2));
    CHECK_THAT(rig.time_of(when(ElementTest{first, ElementTest::State::stops})), near(2, 0.011));
    CHECK_THAT(rig.play_out(aside), near(4, 1e-9));
    CHECK_THAT(rig[car].speed, near(10, 1e-9));
}

TEST_CASE("priorities stop or skip, and an element repeats once a step at most") {
    StoryRig rig;
    rig.board->variables = {0};
    const std::size_t events = rig.add({});
    const std::size_t wait = rig.add({.lasts = Parameter{10}}, events);
    rig.add({.action = VariableAction{0, VariableAction::Verb::set, 100},
             .start = from_time(1),
             .priority = StoryElement::Priority::skip},
            events);
    rig.add({.action = VariableAction{0, VariableAction::Verb::add, 1},
             .start = from_time(2),
             .most_runs = 3,
             .priority = StoryElement::Priority::stops_siblings},
            events);
    CHECK_THAT(rig.time_of(when(VariableTest{0, {Relation::equal, {3}}})), near(2.02, 1e-9));
    CHECK(rig.player().is_complete(wait));
    CHECK(rig.player().is_complete(events));
}

TEST_CASE("those who set off a trigger do the action") {
    StoryRig rig;
    const EntityIndex slow = rig.car(in_lane(10), 5);
    const EntityIndex fast = rig.car(in_lane(100), 20);
    rig.add({.action = speed_to(1),
             .adds_triggering = true,
             .start = when(EntityTest{.entities = {slow, fast}, .threshold = {Relation::more, {10}}})});
    rig.step();
    CHECK(rig[slow].speed == 5);
    CHECK(rig[fast].speed == 1);
}

TEST_CASE("conditions between two cars fire when the geometry says") {
    // 96 m lie between them, and close at 10 m/s.
    const auto time_of = [](EntityTest test, int lane = -1) {
        StoryRig rig;
        test.entities = {rig.car(in_lane(10), 20)};
        const EntityIndex other = rig.car({TrackPlace{0, {110}, {0}, lane}, Parameter{0}}, 10);
        if (test.quantity != Quantity::in_the_way && !test.among)
            test.other = other;
        return rig.time_of(when(test), 20);
    };
    const auto below = [](Quantity quantity, double value) {
        return EntityTest{.quantity = quantity, .threshold = {Relation::at_most, {value}}};
    };
    CHECK_THAT(time_of(below(Quantity::distance, 46)), near(5, 0.011));
    CHECK_THAT(time_of(below(Quantity::time_headway, 2)), near(5.6, 0.011));
    CHECK_THAT(time_of(below(Quantity::time_to_collision, 2), 1), near(7.6, 0.011));
    CHECK_THAT(time_of({.quantity = Quantity::lead, .threshold = {Relation::at_least, {6}}}, 1), near(11, 0.011));

    EntityTest touches{.quantity = Quantity::collision, .threshold = {Relation::more, {0}}};
    CHECK_THAT(time_of(touches), near(9.6, 0.011));
    CHECK(time_of(touches, 1) > 19);
    touches.among.emplace();
    CHECK(time_of(touches) > 19);

    const EntityTest on_the_left{
        .quantity = Quantity::in_the_way, .threshold = {Relation::more, {0}}, .clearance = {{-10, 20}, {{1, 1}}}};
    CHECK_THAT(time_of(on_the_left, 1), near(7.6, 0.011));
    CHECK(time_of(on_the_left, -1) > 19);
}

TEST_CASE("a heading is compared with the x axis or with the road") {
    for (const auto along : {Measuring::Along::entity, Measuring::Along::road}) {
        StoryRig rig(circular_road);
        const EntityIndex car = rig.car({TrackPlace{0, {0}, {0}}}, 10);
        const double time = rig.time_of(when(EntityTest{.entities = {car},
                                                        .quantity = Quantity::turned,
                                                        .measuring = {.along = along},
                                                        .threshold = {Relation::at_most, {0.1}},
                                                        .angle = 1}),
                                        20);
        CHECK_THAT(time, near(along == Measuring::Along::road ? 20 : 9, 0.02));
    }
}

TEST_CASE("a first place may go by an entity that is put down later") {
    StoryRig rig;
    const EntityIndex first = rig.car({RelativePlace{1, RelativePlace::Axes::lane, {30}, {0}, 1}}, 0);
    rig.car(in_lane(100), 0);
    REQUIRE(rig[first].is_present);
    CHECK_THAT(rig[first].position.x, near(130, 1e-9));
    CHECK(rig[first].position.y > 0);
    CHECK_THAT(std::abs(rig[first].heading), near(pi, 1e-9));
}

} // namespace roadloom::story_test
