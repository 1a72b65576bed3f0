#include "experiment/story/trigger.hpp"

#include "experiment/story/entity_tests.hpp"

#include <utility>

namespace roadloom {
namespace {

std::size_t transition_index(ElementTest::State transition) {
    return static_cast<std::size_t>(transition) - static_cast<std::size_t>(ElementTest::State::starts);
}

/// A test that is made for the first time has no edge.
bool has_edge(Condition::Edge edge, std::optional<bool> before, bool now) {
    if (edge == Condition::Edge::none)
        return now;
    return before && *before != now && (edge == Condition::Edge::either || now == (edge == Condition::Edge::rising));
}

bool time_holds(Playing& playing, double time, const Threshold& threshold) {
    // Time comes in steps, so it equals a value in the step that is nearest.
    if (threshold.relation == Threshold::Relation::equal) {
        const double late = time - playing.read(threshold.value);
        return late > -playing.dt / 2 && late <= playing.dt / 2;
    }
    return meets_threshold(playing, time, threshold);
}

} // namespace

void ElementLog::note(std::size_t element, ElementTest::State transition) {
    entries[element].transitions.at(transition_index(transition)) = ++count;
}

std::uint64_t ElementLog::last(std::size_t element, ElementTest::State transition) const {
    return entries[element].transitions.at(transition_index(transition));
}

void StoryTrigger::arm(const ElementLog& log, double time) {
    watches_.clear();
    seen_ = log.settled;
    armed_at_ = time;
}

bool StoryTrigger::test(Playing& playing, const ElementLog& log, const Condition& condition, Watch& watch) const {
    const StoryScene& scene = *playing.scene;
    if (const auto* entity = std::get_if<EntityTest>(&condition.test)) {
        std::vector<EntityIndex> meeting = entities_meeting(playing, *entity, watch.place);
        if (meeting.empty())
            return false;
        watch.entities = std::move(meeting);
        return true;
    }
    if (const auto* time = std::get_if<TimeTest>(&condition.test))
        return time_holds(playing, playing.time - (time->is_since_ready ? armed_at_ : 0), time->threshold);
    if (const auto* element = std::get_if<ElementTest>(&condition.test))
        return element->state < ElementTest::State::starts ? log.entries[element->element].state == element->state
                                                           : log.last(element->element, element->state) > seen_;
    if (const auto* variable = std::get_if<VariableTest>(&condition.test))
        return meets_threshold(playing, playing.variables[variable->variable], variable->threshold);
    if (const auto* formula = std::get_if<FormulaTest>(&condition.test))
        return playing.evaluator.holds(formula->formula, scene.values);
    if (const auto* cue = std::get_if<CueTest>(&condition.test))
        return playing.motions[cue->entity].is_cued;
    if (const auto* button = std::get_if<ButtonTest>(&condition.test))
        return scene.is_pressed && scene.is_pressed(button->button);
    if (const auto* signal = std::get_if<SignalTest>(&condition.test))
        return scene.shows && scene.shows(*signal);
    return std::get<ConstantTest>(condition.test).holds;
}

bool StoryTrigger::holds(Playing& playing, const ElementLog& log, const Condition& condition, Watch& watch) const {
    const bool now = test(playing, log, condition, watch);
    const bool value = has_edge(condition.edge, std::exchange(watch.held, now), now);
    if (value != (watch.changes.empty() ? watch.is_on : watch.changes.back().second))
        watch.changes.emplace_back(playing.time, value);
    // What held for one step must not slip between two.
    const double due = playing.time - playing.read(condition.delay) + 1e-9;
    bool has_come_on = false;
    for (; !watch.changes.empty() && watch.changes.front().first <= due; watch.changes.pop_front()) {
        watch.is_on = watch.changes.front().second;
        has_come_on = has_come_on || watch.is_on;
    }
    return watch.is_on || has_come_on;
}

bool StoryTrigger::fires(Playing& playing, const ElementLog& log, const ConditionGroups& groups) {
    bool has_fired = false;
    std::size_t first = 0;
    for (const std::vector<Condition>& group : groups) {
        watches_.resize(std::max(watches_.size(), first + group.size()));
        bool all_hold = true;
        for (std::size_t index = 0; index < group.size(); ++index)
            all_hold = holds(playing, log, group[index], watches_[first + index]) && all_hold;
        if (all_hold && !std::exchange(has_fired, true))
            triggering_.clear();
        for (std::size_t index = first; all_hold && index < first + group.size(); ++index)
            triggering_.insert(triggering_.end(), watches_[index].entities.begin(), watches_[index].entities.end());
        first += group.size();
    }
    seen_ = log.count;
    return has_fired;
}

} // namespace roadloom
