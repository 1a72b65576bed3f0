#include "experiment/actors/cleared_lanes.hpp"

#include "experiment/actors/lane_clearing.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr double cleared_beyond = 400;   // m past its place
constexpr double held_back_from = 60;    // s before its place
constexpr double held_back_within = 600; // m behind the driver
constexpr double held_back_share = 0.7;  // of the driver's speed

RoadPosition entrance_place(const StoryRun& run, const ActorRole& role) {
    return {run.piece->id, entrance_of(run, role).road, entrance_of(run, role).settings.at};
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
