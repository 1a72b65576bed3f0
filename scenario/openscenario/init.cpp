// The actions of <Init>. The standard has them all at once, so each is put after those whose results it reads.
#include "scenario/openscenario/reading.hpp"

#include <utility>

namespace roadloom::openscenario {
namespace {

/// In the order in which one entity's actions take effect.
enum class InitStage { global, placing, speed, rest };

struct InitStep {
    StoryElement element;
    InitStage stage = InitStage::global;
    std::vector<EntityIndex> reads; ///< whose place or speed it goes by
    bool is_taken = false;
};

void add_those_read(const Place& place, std::vector<EntityIndex>& all);

void add_those_read(const Trajectory& trajectory, std::vector<EntityIndex>& all) {
    for (const TrajectoryVertex& vertex : trajectory.vertices)
        add_those_read(vertex.place, all);
    for (const ClothoidPart& part : trajectory.clothoids)
        if (part.start)
            add_those_read(*part.start, all);
}

void add_those_read(const Place& place, std::vector<EntityIndex>& all) {
    if (const auto* relative = std::get_if<RelativePlace>(&place.where))
        all.push_back(relative->of);
    if (const auto* on_trajectory = std::get_if<TrajectoryPlace>(&place.where))
        add_those_read(*on_trajectory->trajectory, all);
    if (const auto* on_route = std::get_if<RoutePlace>(&place.where)) {
        if (on_route->of)
            all.push_back(*on_route->of);
        for (const Place& waypoint : on_route->route->waypoints)
            add_those_read(waypoint, all);
    }
}

InitStep step_of(StoryElement element) {
    InitStep step{std::move(element), InitStage::rest};
    const Action* action = step.element.action ? &*step.element.action : nullptr;
    if (step.element.actors.empty()) {
        step.stage = InitStage::global;
    } else if (const auto* teleport = std::get_if<TeleportAction>(action)) {
        step.stage = InitStage::placing;
        add_those_read(teleport->place, step.reads);
    } else if (const auto* speed = std::get_if<SpeedAction>(action)) {
        step.stage = InitStage::speed;
        if (speed->target.of)
            step.reads.push_back(*speed->target.of);
    } else if (const auto* gap = std::get_if<GapAction>(action)) {
        step.reads.push_back(gap->to);
    } else if (const auto* side_gap = std::get_if<SideGapAction>(action)) {
        step.reads.push_back(side_gap->to);
    }
    return step;
}

/// One that only follows a trajectory starts on it.
void place_on_trajectories(std::vector<InitStep>& steps, std::size_t entities) {
    std::vector<bool> is_placed(entities);
    for (const InitStep& step : steps)
        if (step.stage == InitStage::placing)
            is_placed[step.element.actors[0]] = true;
    for (std::size_t index = 0, count = steps.size(); index < count; ++index) {
        StoryElement element = steps[index].element;
        const auto* follows = element.action ? std::get_if<TrajectoryAction>(&*element.action) : nullptr;
        if (follows == nullptr || is_placed[element.actors[0]])
            continue;
        is_placed[element.actors[0]] = true;
        element.action =
            TeleportAction{{.where = TrajectoryPlace{follows->trajectory, follows->start}, .source = element.source}};
        steps.push_back(step_of(std::move(element)));
    }
}

/// Takes an entity's steps up to a stage, and before each those of the others that it reads.
void take_steps(std::vector<std::vector<InitStep>>& by_entity, EntityIndex entity, InitStage up_to,
                StoryReading& reading) {
    for (InitStep& step : by_entity[entity]) {
        if (step.stage > up_to || std::exchange(step.is_taken, true))
            continue;
        for (const EntityIndex other : step.reads)
            take_steps(by_entity, other, step.stage, reading);
        reading.add(std::move(step.element), reading.storyboard.init);
    }
}

std::vector<InitStep> read_init_steps(const Tag& actions, StoryReading& reading) {
    std::vector<InitStep> steps;
    const auto add_for_each = [&](StoryElement element, const std::vector<EntityIndex>& actors) {
        for (const EntityIndex actor : actors) {
            element.actors = {actor};
            actions.spend(1);
            steps.push_back(step_of(element));
        }
    };
    for (const Tag& action : actions.children("GlobalAction")) {
        StoryElement element{.source = action.source()};
        read_global_action(action, element, reading);
        if (element.actors.empty())
            steps.push_back(step_of(std::move(element)));
        else
            add_for_each(element, element.actors);
    }
    for (const Tag& action : actions.children("UserDefinedAction"))
        action.omit();
    for (const Tag& own : actions.children("Private"))
        for (const Tag& action : own.children("PrivateAction"))
            add_for_each({.action = read_private_action(action, reading), .source = action.source()},
                         entities_named(own, "entityRef", reading));
    std::erase_if(steps, [](const InitStep& step) { return !step.element.action; });
    return steps;
}

} // namespace

void read_init(const Tag& init, StoryReading& reading) {
    const std::size_t entities = reading.storyboard.entities.size();
    std::vector<InitStep> steps = read_init_steps(init.child("Actions"), reading);
    place_on_trajectories(steps, entities);
    std::ranges::stable_sort(steps, {}, &InitStep::stage);

    reading.storyboard.init = reading.add({.name = "Init", .source = init.source()}, {});
    std::vector<std::vector<InitStep>> by_entity(entities);
    for (InitStep& step : steps) {
        if (step.stage == InitStage::global)
            reading.add(std::move(step.element), reading.storyboard.init);
        else
            by_entity[step.element.actors[0]].push_back(std::move(step));
    }
    for (const InitStage stage : {InitStage::placing, InitStage::speed, InitStage::rest})
        for (EntityIndex entity = 0; entity < entities; ++entity)
            take_steps(by_entity, entity, stage, reading);
}

} // namespace roadloom::openscenario
