#include "experiment/actors/placed_roles.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

// m beyond the view.
constexpr Range entering_depths{20, 140};
constexpr double leaving_depth = 170;

void bring_on(StoryRun& run, std::size_t index, const StoryWorld& world) {
    const ActorRole& role = run.board().roles[index];
    run.player.place(role.entity, *role.place, run.scene(world), role.speed.read(world.evaluator, run.values(world)));
    run.state(role.entity).fittings = role.fittings;
    run.player.set_cue(role.entity, run.roles[index].is_cued);
    run.player.restart(role.element);
    run.roles[index].is_armed = run.roles[index].is_dismissed = false;
    run.roles[index].has_started = true;
    run.roles[index].awaits_onset = role.marks_onset;
}

void take_off(StoryRun& run, std::size_t index) {
    const ActorRole& role = run.board().roles[index];
    run.player.reset(role.element);
    run.player.stop(role.ending);
    run.state(role.entity).is_present = false;
    run.roles[index].is_cued = false;
}

/// Ends what it does. A vehicle that moves, or stands in the way, goes back to the traffic.
void dismiss(StoryRun& run, std::size_t index) {
    const ActorRole& role = run.board().roles[index];
    const EntityState& state = run.state(role.entity);
    const EntityKind kind = run.board().entities[role.entity].kind;
    RoleProgress& progress = run.roles[index];
    const bool is_under_way = state.speed != 0 || !run.bodies[role.entity].proxies.empty();
    const bool drives = is_wheeled(kind);
    progress.awaits_onset = progress.is_cued = false;
    // One on foot who has set off goes on, rather than stop on the road.
    if (!state.is_present || !progress.has_started || (is_under_way && !drives) ||
        std::exchange(progress.is_dismissed, true))
        return;
    run.player.stop(role.element);
    if (is_under_way)
        run.player.restart(role.ending);
}

std::string reason_for_no_onset(const StoryRun& run, std::size_t index, const StoryWorld& world) {
    const ActorRole& role = run.board().roles[index];
    if (run.roles[index].has_started)
        return "the condition of its event never held";
    const StandingPlace place = run.locate(site_of(role), world);
    return !place.is_on_road ? "its place lies beyond the end of its " + road_word(*run.piece)
           : !place.has_lane ? "its lane is not there"
                             : "it found no place out of view";
}

} // namespace

void cast_placed_roles(StoryRun& run, const StoryWorld& world) {
    const Sight sight = world.frame.sight();
    const LaidPiece* laid = world.frame.world.find(run.piece->id);
    // The driver may yet come by another way. What was last known holds for those that they have left behind.
    std::erase_if(run.courses, [&](const auto& course) {
        const auto way = run.ways.find(run.piece->element_of(course.first));
        return (way != run.ways.end() && !way->second.empty()) || std::ranges::none_of(run.bodies, &EntityBody::id);
    });
    const bool is_far = sight.beyond_range(*run.piece) > leaving_depth;
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        const EntityState& state = run.state(role.entity);
        if (state.is_present && state.controller == Controller::actions) {
            const double depth = sight.depth(state.position.plan());
            const bool is_needed = lies_ahead(run, role) && run.roles[index].awaits_onset;
            if ((depth > leaving_depth && !is_needed) ||
                (depth > entering_depths.low && !run.takes_part(role.only_if, world)))
                take_off(run, index);
        }
        if (!role.place || state.is_present || laid == nullptr)
            continue;
        const StandingPlace place = is_far ? StandingPlace{} : run.locate(site_of(role), world);
        const RoadPosition& at = place.position;
        const double depth =
            is_far ? HUGE_VAL : sight.depth(road_point(*run.piece, at.road, at.s, at.t).position.plan());
        if (depth > leaving_depth && !run.roles[index].is_armed)
            run.player.reset(role.element); // for a driver who comes again
        run.roles[index].is_armed =
            !run.roles[index].is_called_off && (run.roles[index].is_armed || depth > leaving_depth);
        const bool is_due = depth < entering_depths.high && (depth > entering_depths.low || world.frame.step == 0);
        if (is_due && run.roles[index].is_armed && place.has_lane && place.is_on_road &&
            laid->stands({at.road, {at.s, at.s}}) && run.takes_part(role.only_if, world)) {
            bring_on(run, index, world);
        }
    }
}

void watch_roles(StoryRun& run, const StoryWorld& world) {
    const RoadElement drivers = world.frame.driver_element();
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        RoleProgress& progress = run.roles[index];
        const bool is_entered = drivers == element_of(run, role);
        const bool was_entered = std::exchange(progress.was_entered, is_entered);
        progress.is_called_off = progress.is_called_off && (is_entered || !was_entered);
        if (!role.marks_onset)
            continue;
        // One that could not come is missed like one that came in vain.
        if (is_entered && !was_entered && role.place && !run.state(role.entity).is_present && progress.is_armed &&
            run.takes_part(role.only_if, world)) {
            progress.awaits_onset = true;
            progress.has_started = false;
        }
        if (is_entered || !was_entered || !progress.awaits_onset)
            continue;
        if (!role.waits_for_rule || progress.is_cued)
            world.events.emplace_back(
                StageMissed{role.actor, run.piece->node().name, run.piece->id, reason_for_no_onset(run, index, world)});
        for (std::size_t part = 0; part < run.roles.size(); ++part)
            if (run.board().roles[part].actor == role.actor)
                dismiss(run, part);
    }
}

bool is_meant_by(const ActorCommand& command, const StoryRun& run, std::size_t index, const Frame& frame) {
    const ActorRole& role = run.board().roles[index];
    const RoleProgress& progress = run.roles[index];
    const bool is_there = run.state(role.entity).is_present;
    const bool is_to_come = role.place && progress.is_armed && !is_there && lies_ahead(run, role);
    switch (command.verb) {
    case ActorCommand::Verb::stage:
        return progress.awaits_onset || (role.marks_onset && is_to_come);
    case ActorCommand::Verb::end:
        return is_there && progress.has_started && !progress.awaits_onset && role.marks_onset == role.has_onset;
    case ActorCommand::Verb::release:
        break;
    }
    return run.piece->id == frame.driver_road.piece || is_there || is_to_come;
}

void obey(const ActorCommand& command, StoryRun& run) {
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        if (role.actor != command.actor)
            continue;
        if (command.verb == ActorCommand::Verb::stage) {
            run.roles[index].is_cued = true;
            run.player.set_cue(role.entity, true);
        } else if (role.place || run.state(role.entity).controller == Controller::actions) {
            dismiss(run, index);
            run.roles[index].is_called_off = !run.state(role.entity).is_present;
        } else {
            run.roles[index].awaits_onset = false;
        }
    }
}

} // namespace roadloom::traffic
