// Plays a storyboard that is built in code, on the roads of a small scenario.
#pragma once

#include "experiment/story/story_player.hpp"
#include "scenario/model/storyboard.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom::story_test {

inline const std::string straight_road = "start: {node: road}\ncourses: {road: {path: [{straight: 5000}]}}\n";
inline const std::string circular_road =
    "start: {node: road}\ncourses: {road: {path: [{left: 300 deg, radius: 100}]}}\n";

inline Place in_lane(double s, int lane = -1, double offset = 0) {
    return {TrackPlace{0, {s}, {offset}, lane}};
}

inline Place at_point(double x, double y) {
    return {WorldPlace{{x}, {y}}};
}

inline Transition over(double seconds, Transition::Curve curve = Transition::Curve::linear) {
    return {curve, Transition::By::time, {seconds}};
}

inline Transition at_rate(double rate, Transition::Curve curve = Transition::Curve::linear) {
    return {curve, Transition::By::rate, {rate}};
}

inline SpeedAction speed_to(double speed, Transition transition = {}) {
    return {{{speed}}, std::move(transition)};
}

inline ConditionGroups when(decltype(Condition::test) test, Condition::Edge edge = {}, double delay = 0) {
    return {{Condition{std::move(test), edge, {delay}}}};
}

inline ConditionGroups from_time(double time) {
    return when(TimeTest{{Threshold::Relation::at_least, {time}}});
}

/// Elements 0 and 1 are its init and its story. The storyboard may be changed until the first step.
class StoryRig {
public:
    static constexpr double dt = 0.01;

    explicit StoryRig(const std::string& roads = straight_road, double visibility = 800)
        : frame(scenes::first_frame(roads, visibility)), ground(frame.world) {
        board->elements.resize(2);
        board->init = 0;
        board->story = 1;
        board->elements[1].runs_until_stopped = true;
    }

    std::size_t add(StoryElement element, std::size_t parent = 1) {
        board->elements.push_back(std::move(element));
        board->elements[parent].children.push_back(board->elements.size() - 1);
        return board->elements.size() - 1;
    }
    std::size_t tell(EntityIndex entity, Action action, std::optional<ConditionGroups> start = {},
                     std::size_t parent = 1) {
        return add({.action = std::move(action), .actors = {entity}, .start = std::move(start)}, parent);
    }
    /// 4 m by 2 m, around its reference point.
    EntityIndex car(Place place, double speed, EntityKind kind = EntityKind::saloon) {
        board->entities.push_back({.kind = kind, .size = {4, 2, 1.5}});
        const EntityIndex entity = board->entities.size() - 1;
        tell(entity, TeleportAction{std::move(place)}, {}, 0);
        tell(entity, speed_to(speed), {}, 0);
        return entity;
    }

    StoryPlayer& player() {
        if (!player_) {
            player_.emplace(board, frame.world.find(frame.driver_road.piece)->piece);
            player_->initialise(scene);
        }
        return *player_;
    }
    EntityState& operator[](EntityIndex entity) { return player().entities()[entity]; }
    StoryOutcome step() { return player().step(scene, dt); }
    void play(double seconds) {
        for (long count = std::lround(seconds / dt); count > 0; --count)
            step();
    }
    /// The time at which an element is complete.
    double play_out(std::size_t element, double longest = 100) {
        while (!player().is_complete(element) && player().time() < longest)
            step();
        return player().time();
    }
    /// The time of the step in which a trigger first fires. Add nothing after this.
    double time_of(ConditionGroups trigger, double longest = 100) {
        return play_out(add({.start = std::move(trigger)}), longest) - dt;
    }
    std::string node_under(EntityIndex entity) {
        return ground.world().find((*this)[entity].on_road->piece)->piece->node().name;
    }

    Frame frame;
    Ground ground;
    std::shared_ptr<Storyboard> board = std::make_shared<Storyboard>();
    StoryScene scene{ground};

private:
    std::optional<StoryPlayer> player_;
};

} // namespace roadloom::story_test
