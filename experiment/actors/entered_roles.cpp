#include "experiment/actors/entered_roles.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

/// The one among them that plays this role.
template <typename Player>
Player* player_of(const StoryRun& run, const ActorRole& role, std::span<Player> players) {
    const Actor* actor = &entrance_of(run, role);
    const auto found = std::ranges::find_if(
        players, [&](const Player& each) { return each.piece == run.piece->id && each.actor == actor; });
    return found != players.end() ? &*found : nullptr;
}

void bind(StoryRun& run, std::size_t index, std::uint32_t id) {
    const ActorRole& role = run.board().roles[index];
    if (run.bodies[role.entity].id == id)
        return;
    if (id != 0 || !run.player.is_complete(role.element))
        run.player.reset(role.element);
    run.player.stop(role.ending);
    run.state(role.entity) = {.controller = Controller::traffic, .fittings = role.fittings};
    run.bodies[role.entity].id = id;
    run.roles[index].has_started = run.roles[index].has_started && id == 0;
}

void start_actions(StoryRun& run, std::size_t index, EnteredActor& entered) {
    const ActorRole& role = run.board().roles[index];
    EntityState& state = run.state(role.entity);
    RoleProgress& progress = run.roles[index];
    state.is_released = state.has_own_speed = false;
    run.player.restart(role.element);
    progress.has_started = true;
    progress.is_dismissed = false;
    progress.awaits_onset = role.marks_onset;
    if (entered.begins)
        entered.begins->is_scripted = role.has_own_steps;
    progress.entry = role.has_onset ? std::exchange(entered.begins, std::nullopt) : std::nullopt;
}

void follow_vehicle(StoryRun& run, std::size_t index, EnteredActor* entered, const StepReport& report,
                    const StoryWorld& world) {
    const ActorRole& role = run.board().roles[index];
    const EntityState& state = run.state(role.entity);
    if (state.is_present && state.controller == Controller::actions) {
        if (entered != nullptr && std::exchange(entered->begins, std::nullopt))
            world.events.emplace_back(StageMissed{role.actor, run.piece->node().name, run.piece->id,
                                                  "it was still busy with its last event"});
        return;
    }
    const auto seen = entered != nullptr ? std::ranges::lower_bound(report.poses, entered->slot, {}, &VehiclePose::slot)
                                         : report.poses.end();
    const bool is_there = seen != report.poses.end() && seen->id == entered->vehicle;
    bind(run, index, is_there ? seen->id : 0);
    if (!is_there)
        return;
    run.bodies[role.entity].is_stand_in = entered->is_stand_in;
    const auto& [place, along, bank, swing] = seen->body;
    run.put(role.entity, world.frame.driver.position + Vec3{place[0], place[1], place[2]},
            std::atan2(along[1], along[0]), entered->speed);
    run.state(role.entity).pitch = std::asin(along[2]);
    run.state(role.entity).roll = bank;
    if (entered->begins)
        start_actions(run, index, *entered);
}

} // namespace

void follow_entrances(StoryRun& run, std::span<EnteredActor> vehicles, std::span<const CrossingFigure> figures,
                      const StepReport& report, const StoryWorld& world) {
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        if (!role.entrance)
            continue;
        if (!walks(run.board().entities[role.entity].kind)) {
            follow_vehicle(run, index, player_of(run, role, vehicles), report, world);
            continue;
        }
        const CrossingFigure* crossing = player_of(run, role, figures);
        bind(run, index, crossing != nullptr ? crossing->figure.id : 0);
        if (crossing != nullptr)
            run.put(role.entity, crossing->figure.position, crossing->figure.heading, crossing->figure.speed);
    }
}

void answer_entrances(StoryRun& run, std::span<EnteredActor> vehicles) {
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        const RoleProgress& progress = run.roles[index];
        EnteredActor* entered = role.entrance ? player_of(run, role, vehicles) : nullptr;
        if (entered == nullptr || entered->vehicle != run.bodies[role.entity].id || !progress.has_started)
            continue;
        const EntityState& state = run.state(role.entity);
        if (state.has_own_speed)
            entered->acceleration = state.acceleration;
        entered->is_done = progress.is_dismissed || run.player.is_complete(role.element);
        entered->is_released = state.is_released;
        entered->is_taken = state.controller == Controller::actions;
        entered->is_careless = role.is_careless && !entered->is_done;
        entered->awaits_onset = progress.awaits_onset;
        if (entered->is_taken)
            run.bodies[role.entity].proxies.adopt(entered->vehicle, entered->slot);
    }
}

} // namespace roadloom::traffic
