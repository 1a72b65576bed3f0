#include "experiment/story/element_tree.hpp"

#include "experiment/story/actions.hpp"

#include <utility>

namespace roadloom {

using ElementState = ElementTest::State;

ElementTree::ElementTree(Playing& playing) : playing_(playing), runs_(playing.storyboard->elements.size()) {
    log_.entries.resize(runs_.size());
    for (std::size_t element = 0; element < runs_.size(); ++element)
        for (const std::size_t child : given(element).children)
            runs_[child].parent = element;
    for (std::size_t element = 0; element < runs_.size(); ++element)
        if (!runs_[element].parent)
            roots_.push_back(element);
}

void ElementTree::forget(std::size_t element) {
    log_.entries[element].state.reset();
    runs_[element].count = 0;
    for (const std::size_t child : given(element).children)
        forget(child);
}

void ElementTree::make_ready(std::size_t element) {
    log_.entries[element].state = ElementState::standby;
    runs_[element].start.arm(log_, playing_.time);
    runs_[element].stop.arm(log_, playing_.time);
}

void ElementTree::reset(std::size_t element) {
    stop(element);
    forget(element);
    log_.settled = log_.count;
}

void ElementTree::restart(std::size_t element) {
    reset(element);
    make_ready(element);
}

void ElementTree::stop(std::size_t element) {
    if (is_complete(element))
        return;
    for (const std::size_t child : given(element).children)
        stop(child);
    if (is(element, ElementState::running) && given(element).action)
        end_action(playing_, element, runs_[element].actors);
    if (log_.entries[element].state)
        log_.note(element, ElementState::stops);
    log_.entries[element].state = ElementState::complete;
}

void ElementTree::end(std::size_t element, ElementState transition) {
    log_.note(element, transition);
    if (runs_[element].count >= given(element).most_runs || transition == ElementState::stops)
        log_.entries[element].state = ElementState::complete;
    else if (transition == ElementState::ends)
        make_ready(element);
}

std::vector<EntityIndex> ElementTree::actors_of(std::size_t element) const {
    std::vector<EntityIndex> actors = given(element).actors;
    std::optional<std::size_t> above = given(element).adds_triggering ? std::optional(element) : std::nullopt;
    // A trigger that tests no entity has nobody to add, so one further up may.
    while (above && !(given(*above).start && !runs_[*above].start.triggering().empty()))
        above = runs_[*above].parent;
    if (above)
        for (const EntityIndex entity : runs_[*above].start.triggering())
            if (std::ranges::count(actors, entity) == 0)
                actors.push_back(entity);
    return actors;
}

bool ElementTree::may_start(std::size_t element) {
    const StoryElement& own = given(element);
    Run& run = runs_[element];
    // One start in a step, or what ends at once would repeat without end.
    if ((run.count > 0 && run.started_at == playing_.time) ||
        (own.start && !run.start.fires(playing_, log_, *own.start)))
        return false;
    ++run.count;
    run.started_at = playing_.time;
    if (own.priority == StoryElement::Priority::parallel || !run.parent)
        return true;
    for (const std::size_t sibling : given(*run.parent).children) {
        if (!is(sibling, ElementState::running))
            continue;
        if (own.priority == StoryElement::Priority::skip) {
            end(element, ElementState::skips);
            return false;
        }
        stop(sibling);
    }
    return true;
}

void ElementTree::start(std::size_t element) {
    const StoryElement& own = given(element);
    Run& run = runs_[element];
    log_.entries[element].state = ElementState::running;
    log_.note(element, ElementState::starts);
    if (!playing_.storyboard->story)
        run.stop.arm(log_, playing_.time);
    run.is_overridden = false;
    for (const std::size_t child : own.children) {
        forget(child);
        if (!own.is_sequence)
            make_ready(child);
    }
    if (!own.action)
        return;
    run.actors = actors_of(element);
    start_action(playing_, element, run.actors);
    for (const std::size_t other : std::exchange(playing_.overridden, {}))
        runs_[other].is_overridden = true;
}

bool ElementTree::is_due_to_stop(std::size_t element) {
    const StoryElement& own = given(element);
    Run& run = runs_[element];
    if (own.stop && run.stop.fires(playing_, log_, *own.stop))
        return true;
    return own.lasts && is(element, ElementState::running) &&
           playing_.time - run.started_at > playing_.read(*own.lasts) - playing_.dt / 2;
}

void ElementTree::run(std::size_t element, bool may_trigger) {
    const StoryElement& own = given(element);
    bool is_done = true;
    for (const std::size_t child : own.children) {
        if (!log_.entries[child].state)
            make_ready(child);
        if (may_trigger)
            advance(child);
        else if (is(child, ElementState::running))
            run(child, false);
        is_done = is_done && is_complete(child);
        if (own.is_sequence && !is_done)
            break;
    }
    const bool is_wait = !own.action && own.children.empty() && (own.lasts || own.stop);
    if (!is_done || is_wait || own.runs_until_stopped || is_under_way(playing_, element, runs_[element].actors))
        return;
    if (own.action)
        end_action(playing_, element, runs_[element].actors);
    end(element, runs_[element].is_overridden ? ElementState::stops : ElementState::ends);
}

void ElementTree::advance(std::size_t element) {
    // In OpenSCENARIO, a stop trigger also ends what has yet to start.
    const bool stops_in_standby = playing_.storyboard->story && is(element, ElementState::standby);
    if ((is(element, ElementState::running) || stops_in_standby) && is_due_to_stop(element))
        stop(element);
    if (is(element, ElementState::running))
        run(element, true);
    if (!is(element, ElementState::standby) || !may_start(element))
        return;
    start(element);
    if (!stops_in_standby && is_due_to_stop(element))
        stop(element);
    else
        run(element, true);
}

void ElementTree::advance() {
    for (const std::size_t root : roots_)
        advance(root);
    log_.settled = log_.count;
}

void ElementTree::settle() {
    for (const std::size_t root : roots_)
        if (is(root, ElementState::running))
            run(root, false);
}

} // namespace roadloom
