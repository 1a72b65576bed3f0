#include "experiment/actors/stories.hpp"

#include "experiment/actors/cleared_lanes.hpp"
#include "experiment/actors/free_lanes.hpp"
#include "experiment/actors/lane_clearing.hpp"
#include "experiment/actors/placed_roles.hpp"
#include "experiment/actors/spawning.hpp"
#include "experiment/actors/whole_story.hpp"

namespace roadloom::traffic {
namespace {

constexpr double casting_stride = 10;  // m of travel; well below the depths at which entities come
constexpr double room_for_entity = 80; // m around one that comes, from which unseen vehicles are taken away
constexpr float released_pace = 1.1F;  // so that it draws away

bool is_moved_by_actions(const StoryRun& run, EntityIndex entity) {
    const EntityState& state = run.state(entity);
    return state.is_present && state.controller == Controller::actions && entity != run.board().driver;
}

bool has_bodies(const StoryRun& run) {
    return std::ranges::any_of(run.bodies, [](const EntityBody& body) { return body.id != 0; });
}

/// Null for an entity of a storyboard that plays as a whole.
const ActorRole* role_for(const StoryRun& run, EntityIndex entity) {
    const auto found = std::ranges::find(run.board().roles, entity, &ActorRole::entity);
    return found != run.board().roles.end() ? &*found : nullptr;
}

bool needs_way(const ActorRole& role) {
    return role.place || role.clears_own_side || role.clears_oncoming || role.holds_back_followers;
}

} // namespace

StoryWorld Stories::world_of(const Frame& frame, std::span<const Press> presses) {
    if (!ground_)
        ground_.emplace(frame.world);
    return {frame, traffic_.lanes(), traffic_.population(), *ground_, evaluator_, variables_, presses, events_};
}

void Stories::add_runs(const World& world) {
    for (const LaidPiece& laid : *world.pieces)
        if (!laid.piece->node().stories.empty() && std::ranges::count(runs_, laid.piece, &StoryRun::piece) == 0)
            for (const NodeStory& story : laid.piece->node().stories)
                runs_.emplace_back(laid.piece, story);
    is_idle_ = runs_.empty();
}

void Stories::follow(const Frame& frame, bool lanes_changed) {
    if (followed_pieces_.lock() != frame.world.pieces) {
        followed_pieces_ = frame.world.pieces;
        add_runs(frame.world);
        cast_from_.reset();
        if (ground_)
            ground_->set_world(frame.world);
    }
    // An entrance may still bring in an actor whose piece has gone, but then only to let it go.
    std::erase_if(runs_,
                  [&](const StoryRun& run) { return frame.world.find(run.piece->id) == nullptr && !has_bodies(run); });
    const Index lane = traffic_.driver().lane;
    if (!lanes_changed && (lane == none || lane == drivers_lane_))
        return;
    drivers_lane_ = lane;
    find_ways(frame);
    if (lanes_changed)
        for (StoryRun& run : runs_)
            for (EntityBody& body : run.bodies)
                body.proxies.forget_lanes();
}

void Stories::find_ways(const Frame& frame) {
    const LaneNetwork& network = traffic_.lanes();
    std::optional<Approaches> approaches;
    for (StoryRun& run : runs_) {
        run.ways.clear();
        for (const ActorRole& role : run.board().roles) {
            const RoadElement element = element_of(run, role);
            if (drivers_lane_ == none || !needs_way(role) || run.ways.contains(element))
                continue;
            if (!approaches)
                approaches.emplace(network, frame.world, drivers_lane_, run_up_of({}, network.sight().range()),
                                   traffic_.context().drivers_way);
            run.ways[element] = approaches->reaches(element) ? approaches->to(element).way : LaneChain();
        }
    }
}

void Stories::reserve(const Frame& frame, LaneGuidance& guidance) {
    for (const StoryRun& run : runs_)
        clear_lanes_for(run, world_of(frame), guidance);
}

void Stories::follow_driver(StoryRun& run, const Frame& frame) const {
    const std::optional<EntityIndex> entity = run.board().driver;
    if (!entity || (run.phase == StoryPhase::running && run.state(*entity).controller == Controller::actions))
        return;
    EntityState& state = run.state(*entity);
    const double before = state.is_present ? state.speed : frame.driver.speed;
    run.put(*entity, frame.driver.position, frame.driver.heading, frame.driver.speed);
    state.controller = Controller::driver;
    state.acceleration = (frame.driver.speed - before) / dt_;
}

bool Stories::cast(const Frame& frame, const StepReport& report) {
    const bool is_due =
        !cast_from_ || distance(*cast_from_, frame.sight().eye()) > casting_stride || traffic_.is_replenishing();
    cast_from_ = is_due ? frame.sight().eye() : cast_from_;
    const SpawnZone zone{frame.sight(), frame.step == 0};
    std::vector<Index> leaving;
    for (StoryRun& run : runs_) {
        const StoryWorld world = world_of(frame);
        const bool was_unlaid = run.phase == StoryPhase::unlaid;
        if (run.board().init)
            take(run, advance_whole_story(run, world, moves_driver_), world);
        if (!(is_due && !run.roles.empty()) && was_unlaid == (run.phase == StoryPhase::unlaid))
            continue;
        follow_driver(run, frame);
        cast_placed_roles(run, world);
        for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity) {
            if (!is_moved_by_actions(run, entity) || run.bodies[entity].id != 0)
                continue;
            for (const VehiclePose& seen : report.poses)
                if (!seen.is_actor && zone.hides(seen) && std::ranges::count(leaving, seen.slot) == 0 &&
                    distance(zone.place_of(seen), run.state(entity).position.plan()) < room_for_entity)
                    leaving.push_back(seen.slot);
        }
        name_bodies(run);
    }
    if (!leaving.empty())
        traffic_.engine().remove(leaving);
    return !leaving.empty();
}

void Stories::name_bodies(StoryRun& run) {
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity)
        if (EntityBody& body = run.bodies[entity]; is_moved_by_actions(run, entity) && body.id == 0)
            body.id = walks(run.board().entities[entity].kind) ? ++last_figure_ : traffic_.population().new_id();
}

/// Of those that their entrances have handed back to the traffic.
void Stories::keep_looks(const StoryRun& run, std::span<const EnteredActor> vehicles) {
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        const Entity& entity = run.board().entities[role.entity];
        const std::uint32_t id = run.bodies[role.entity].id;
        const bool is_known = run.roles[index].has_started || entity.colour || entity.model || role.fittings != 0;
        if (id != 0 && is_known && run.state(role.entity).controller == Controller::traffic &&
            !walks(run.board().entities[role.entity].kind) &&
            std::ranges::count(vehicles, id, &EnteredActor::vehicle) == 0)
            views_.keep_look(run.view_of(role.entity));
    }
}

void Stories::play(const Frame& frame, std::span<EnteredActor> vehicles, std::span<const CrossingFigure> figures,
                   std::span<const Press> presses) {
    views_.clear();
    orders_.clear();
    owned_.clear();
    is_idle_ = true;
    for (StoryRun& run : runs_) {
        const StoryWorld world = world_of(frame, presses);
        keep_looks(run, vehicles);
        follow_entrances(run, vehicles, figures, traffic_.report(), world);
        watch_roles(run, world);
        is_idle_ = is_idle_ && !has_bodies(run) && run.ways.empty() && !run.board().init;
        if (!has_bodies(run) && run.phase == StoryPhase::unlaid)
            continue;
        follow_driver(run, frame);
        views_.add(run, dt_);
        step(run, world);
        answer_entrances(run, vehicles);
        hide_proxies(run);
        move_proxies(run);
    }
}

void Stories::step(StoryRun& run, const StoryWorld& world) {
    if (run.phase == StoryPhase::waiting)
        return step_run_ups(run, world.frame.driver, dt_);
    for (const ActorRole& role : run.board().roles) {
        EntityState& state = run.state(role.entity);
        if (role.looks_beside && state.is_present)
            state.has_free_lane =
                free_lanes_beside(run.body_of(role.entity), run.bodies[role.entity].proxies, world.frame);
        state.allowed_acceleration =
            role.is_careless && !run.player.is_complete(role.element)
                ? HUGE_VAL
                : run.bodies[role.entity].proxies.allowed_acceleration(state.speed, traffic_.report());
    }
    const StoryOutcome outcome = run.player.step(run.scene(world), dt_);
    name_bodies(run);
    take(run, outcome, world);
    if (const auto driver = run.board().driver; driver && run.state(*driver).controller == Controller::actions) {
        const EntityState& state = run.state(*driver);
        drivers_pose_ = {run.middle_of(*driver), wrap_angle(state.heading), state.pitch, state.roll, state.speed};
    }
    has_ended_ =
        has_ended_ || (run.board().ends_drive && run.board().story && run.player.is_complete(*run.board().story));
}

void Stories::take(StoryRun& run, const StoryOutcome& outcome, const StoryWorld& world) {
    for (const std::size_t request : outcome.requests)
        requests_.push_back({run.piece->network, &run.board().requests[request]});
    for (const StoryOutcome::Onset& onset : outcome.onsets) {
        const EntityIndex entity = onset.entity;
        run.awaits_onset = false;
        Staged staged = run.staged_at(onset, world.frame.driver);
        if (const ActorRole* role = role_for(run, entity)) {
            RoleProgress& progress = run.roles[static_cast<std::size_t>(role - run.board().roles.data())];
            progress.awaits_onset = progress.is_cued = false;
            run.player.set_cue(entity, false);
            staged.actor = role->actor;
            staged.react_within = role->react_within.read(evaluator_, run.values(world));
            staged.kind = progress.entry ? progress.entry->kind : staged.kind;
        }
        events_.emplace_back(std::move(staged));
    }
}

void Stories::hide_proxies(const StoryRun& run) {
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity) {
        const EntityBody& body = run.bodies[entity];
        if (body.proxies.empty())
            continue;
        for (const Handover& handover : traffic_.report().handovers) {
            if (!body.proxies.has(handover.vehicle.id))
                continue;
            owned_.push_back(handover.slot);
            // In the step in which actions take a vehicle over, the traffic still shows it.
            if (views_.has_moved_by_actions(body.id) || handover.vehicle.id != body.id)
                views_.hide(handover.vehicle.id, walks(run.board().entities[entity].kind) ? 0 : body.id);
        }
    }
}

void Stories::move_proxies(StoryRun& run) {
    const ProxyScene scene{traffic_.lanes(),   traffic_.engine(), traffic_.population(),
                           traffic_.context(), traffic_.report(), orders_};
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity) {
        EntityState& state = run.state(entity);
        EntityBody& body = run.bodies[entity];
        const SpawnRequest vehicle{.id = body.id,
                                   .kind = vehicle_kind_of(run.board().entities[entity].kind),
                                   .personality = {.speed = released_pace}};
        if (state.is_present && state.is_released &&
            (state.controller == Controller::actions || !body.proxies.empty())) {
            // Where there are no lanes for it, it goes on by itself until there are.
            state.controller = Controller::actions;
            if (body.proxies.hand_over(run.body_of(entity), vehicle, scene)) {
                views_.keep_look(run.view_of(entity));
                state.is_present = false;
            }
        }
        const bool is_among_traffic =
            traffic_.lanes().sight().beyond_range(state.position.plan()) < LaneNetwork::margin;
        if (is_moved_by_actions(run, entity) && state.is_visible && is_among_traffic)
            body.proxies.follow(run.body_of(entity), scene);
        else
            body.proxies.clear(scene);
        if (!state.is_present)
            body = {};
    }
}

bool Stories::command(const ActorCommand& command, const Frame& frame) {
    StoryRun* nearest = nullptr;
    std::pair least{true, HUGE_VAL}; // whether it is off the driver's piece, and its distance
    bool is_known = false;
    bool has_entrance = false;
    for (StoryRun& run : runs_)
        for (std::size_t index = 0; index < run.roles.size(); ++index) {
            if (run.board().roles[index].actor != command.actor)
                continue;
            is_known = true;
            has_entrance = has_entrance || run.board().roles[index].entrance.has_value();
            const std::pair far{run.piece->id != frame.driver_road.piece,
                                distance(run.piece->centre, frame.sight().eye())};
            if (far < least && is_meant_by(command, run, index, frame)) {
                least = far;
                nearest = &run;
            }
        }
    const bool stages = command.verb == ActorCommand::Verb::stage;
    if (nearest != nullptr)
        obey(command, *nearest);
    else if (stages && is_known && !has_entrance)
        events_.emplace_back(StageMissed{command.actor, "", 0, "it is on no piece ahead, or has had its event"});
    return (stages && nearest != nullptr) || (is_known && !has_entrance);
}

} // namespace roadloom::traffic
