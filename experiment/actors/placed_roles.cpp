#include "experiment/actors/placed_roles.hpp"

#include "experiment/actors/lane_clearing.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

// m beyond the view.
constexpr Range entering_depths{20, 140};
constexpr double leaving_depth = 170;

constexpr double cleared_beyond = 400;   // m past its place
constexpr double held_back_from = 60;    // s before its place
constexpr double held_back_within = 600; // m behind the driver
constexpr double held_back_share = 0.7;  // of the driver's speed

const SitePlace& site_of(const ActorRole& role) {
    return std::get<SitePlace>(role.place->where);
}

const Actor& entrance_of(const StoryRun& run, const ActorRole& role) {
    const Node& node = run.piece->node();
    const bool is_on_foot = walks(run.board().entities[role.entity].kind);
    return (is_on_foot ? node.crossers : node.actors).at(role.entrance.value_or(0));
}

RoadPosition entrance_place(const StoryRun& run, const ActorRole& role) {
    return {run.piece->id, entrance_of(run, role).road, entrance_of(run, role).settings.at};
}

bool lies_ahead(const StoryRun& run, const ActorRole& role) {
    const auto way = run.ways.find(element_of(run, role));
    return way != run.ways.end() && !way->second.empty();
}

void bring_on(StoryRun& run, std::size_t index, const StoryWorld& world) {
    const ActorRole& role = run.board().roles[index];
    run.player.place(role.entity, *role.place, run.scene(world));
    run.state(role.entity).fittings = role.fittings;
    run.player.set_cue(role.entity, run.roles[index].is_cued);
    run.player.restart(role.element);
    run.roles[index].is_armed = run.roles[index].is_dismissed = false;
    run.roles[index].has_started = true;
    run.roles[index].awaits_onset = role.marks_onset;
}

void take_off(StoryRun& run, std::size_t index) {
    const ActorRole& role = run.board().roles[index];
    run.player.stop(role.element);
    run.player.stop(role.ending);
    run.state(role.entity).is_present = false;
    run.roles[index].is_cued = false;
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

/// m along a chain to an s of a road.
std::optional<double> along_at(const LaneChain& way, const RoadPosition& at, const LaneNetwork& network) {
    for (const auto& [lane, start] : way.links()) {
        const LaneNote& note = network.note(lane);
        const auto [from, to] = note.origin.s;
        if (note.piece == at.piece && note.origin.road == at.road && Range{from, from}.including(to).contains(at.s))
            return start + std::abs(at.s - from);
    }
    return std::nullopt;
}

void with_neighbours(const LaneNetwork& network, Index lane, const std::function<void(Index)>& act) {
    act(lane);
    for (const int side : {inward, outward})
        for (Index other = network.lanes()[lane].beside.at(side); other != none;
             other = network.lanes()[other].beside.at(side))
            act(other);
}

/// From where they would meet the driver at the last of their way, back to where the lanes begin.
void clear_oncoming(const LaneChain& way, double until, const LaneNetwork& network, LaneGuidance& guidance) {
    constexpr double widest_road = 20; // m
    constexpr double lead_in = 300;    // m before its place, in which those in view drive by
    const std::optional<LanePlace> own = way.place_at(way.extent().clamp(until - lead_in));
    const PlanPoint point = plan_point(network.lanes()[own->lane], network.arrays().knots, own->s);
    for (const Index lane : network.lanes_near({point.place.plan(), widest_road})) {
        const LaneNote& note = network.note(lane);
        if (note.element() != network.note(own->lane).element() ||
            note.origin.runs_with_s() == network.note(own->lane).origin.runs_with_s())
            continue;
        LaneChain oncoming(network, lane, 0);
        oncoming.extend_back(-HUGE_VAL);
        for (const LaneChain::Link& link : oncoming.links())
            reserve_lane(network, link.lane, {}, guidance);
    }
}

void hold_back_followers(Index own, const StoryWorld& world, LaneGuidance& guidance) {
    LaneChain behind(world.network, own, 0);
    behind.extend_back(-held_back_within);
    for (const LaneChain::Link& link : behind.links())
        with_neighbours(world.network, link.lane, [&](Index lane) {
            // In coarse steps, so that the lanes seldom have to be sent anew.
            const double pace = held_back_share * world.frame.driver.speed / world.network.lanes()[lane].speed;
            const bool leads_driver =
                link.lane == own && world.frame.ahead && world.frame.ahead->gap < world.network.lanes()[lane].length;
            if (!leads_driver)
                guidance[lane].pace = static_cast<float>(std::clamp(std::floor(10 * pace) / 10, 0.3, 1.0));
            guidance[lane].is_reserved = guidance[lane].is_reserved && leads_driver;
        });
}

} // namespace

RoadElement element_of(const StoryRun& run, const ActorRole& role) {
    return run.piece->element_of(role.place ? run.board().site_roads[site_of(role).site] : entrance_of(run, role).road);
}

std::vector<EntityIndex> cast_placed_roles(StoryRun& run, const StoryWorld& world) {
    const Sight sight = world.frame.sight();
    const LaidPiece* laid = world.frame.world.find(run.piece->id);
    if (std::ranges::none_of(run.bodies, &EntityBody::id))
        run.courses.clear(); // the driver may yet come by another way
    std::vector<EntityIndex> come;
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
        const StandingPlace place = run.locate(site_of(role), world);
        const RoadPosition& at = place.position;
        const double depth = sight.depth(road_point(*run.piece, at.road, at.s, at.t).position.plan());
        run.roles[index].is_armed |= depth > leaving_depth;
        const bool is_due = depth < entering_depths.high && (depth > entering_depths.low || world.frame.step == 0);
        if (is_due && run.roles[index].is_armed && place.has_lane && place.is_on_road &&
            laid->stands({at.road, {at.s, at.s}}) && run.takes_part(role.only_if, world)) {
            bring_on(run, index, world);
            come.push_back(role.entity);
        }
    }
    return come;
}

void watch_roles(StoryRun& run, const StoryWorld& world) {
    const RoadElement drivers = world.frame.driver_element();
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        RoleProgress& progress = run.roles[index];
        if (!role.marks_onset)
            continue;
        const bool is_entered = drivers == element_of(run, role);
        const bool was_entered = std::exchange(progress.was_entered, is_entered);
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

void dismiss(StoryRun& run, std::size_t index) {
    const ActorRole& role = run.board().roles[index];
    const EntityState& state = run.state(role.entity);
    const EntityKind kind = run.board().entities[role.entity].kind;
    RoleProgress& progress = run.roles[index];
    const bool is_under_way = state.speed != 0 || !run.bodies[role.entity].proxies.empty();
    const bool drives = !walks(kind) && kind != EntityKind::object;
    progress.awaits_onset = progress.is_cued = false;
    // One on foot who has set off goes on, rather than stop on the road.
    if (!state.is_present || !progress.has_started || (is_under_way && !drives) ||
        std::exchange(progress.is_dismissed, true))
        return;
    run.player.stop(role.element);
    if (is_under_way)
        run.player.restart(role.ending);
}

void clear_lanes_for(const StoryRun& run, const StoryWorld& world, LaneGuidance& guidance) {
    const LaneNetwork& network = world.network;
    const double speed = std::max(world.frame.driver.speed, 0.0);
    for (std::size_t index = 0; index < run.roles.size(); ++index) {
        const ActorRole& role = run.board().roles[index];
        if (!(role.clears_own_side || role.clears_oncoming || role.holds_back_followers) || !lies_ahead(run, role))
            continue;
        const EntityState& state = run.state(role.entity);
        const RoleProgress& progress = run.roles[index];
        const bool is_playing = state.is_present && !(progress.has_started && run.player.is_complete(role.element));
        const bool is_to_come = !state.is_present && (role.place ? progress.is_armed : !progress.has_started);
        if (!(is_playing || is_to_come) || !run.takes_part(role.only_if, world))
            continue;
        const LaneChain& way = run.ways.at(element_of(run, role));
        const RoadPosition at = role.place ? run.locate(site_of(role), world).position : entrance_place(run, role);
        const bool is_passed = world.frame.driver_element() == element_of(run, role) && progress.has_started;
        const double spot = along_at(way, at, network).value_or(is_passed ? 0 : way.extent().high);
        const double pace = speed / network.lanes()[way.links().front().lane].speed;
        for (const auto& [lane, start] : way.links())
            if (role.clears_own_side && start < spot + cleared_beyond)
                with_neighbours(network, lane, [&](Index each) { reserve_lane(network, each, {pace}, guidance); });
        if (role.clears_oncoming)
            clear_oncoming(way, spot, network, guidance);
        if (role.holds_back_followers && spot < held_back_from * speed)
            hold_back_followers(way.links().front().lane, world, guidance);
    }
}

} // namespace roadloom::traffic
