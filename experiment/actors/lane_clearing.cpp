#include "experiment/actors/lane_clearing.hpp"

#include "experiment/actors/ahead.hpp"

namespace roadloom::traffic {
namespace {

constexpr double least_run_up = 2000;     // m
constexpr double closing_views = 2.5;     // views' lengths in which the driver catches up with one that enters
constexpr double clearing_views = 4;      // and in which those who hurry get out of view
constexpr double free_ahead = 400;        // m before an actor
constexpr double junction_approach = 200; // m
constexpr double hurrying = 1.25;         // times the speed of whoever comes from behind
constexpr double most_hurry = 1.6;        // times the limit

void reserve_stretch_of(const LaneChain& chain, Range along, Pursuer pursuer, const LaneNetwork& network,
                        LaneGuidance& guidance) {
    for (const auto& [lane, start] : chain.links())
        if (start <= along.high && start + network.lanes()[lane].length >= along.low)
            reserve_lane(network, lane, pursuer, guidance);
}

/// So that the driver finds it free: nobody comes from the side, nobody turns off, and those ahead are through.
void calm_junction(const EventSite& site, double pace, const LaneNetwork& network, LaneGuidance& guidance) {
    reserve_stretch_of(site.way, {0, site.extent.high + junction_approach}, {pace}, network, guidance);
    for (const LaneChain& road : site.side_roads)
        reserve_stretch_of(road, {-HUGE_VAL, -1}, {}, network, guidance);
    for (const Index lane : site.straight_on)
        guidance[lane].is_preferred = true;
    for (const auto& [lane, start] : site.way.links())
        if (Range{site.extent.low - junction_approach, site.extent.high - 1}.contains(start))
            guidance[lane].is_preferred = true;
}

/// Nobody is in it or turns into it, and those ahead of the driver are through the junction before it comes.
void clear_for_stream(const ActorState& state, double pace, const LaneNetwork& network, LaneGuidance& guidance) {
    const EventSite& site = state.site;
    reserve_stretch_of(site.own_way, {-HUGE_VAL, HUGE_VAL}, {.extra = site.speed}, network, guidance);
    if (!state.piece->is_in_junction(state.actor->road))
        return;
    for (const LaneChain& road : site.side_roads)
        reserve_stretch_of(road, {-HUGE_VAL, HUGE_VAL}, {pace}, network, guidance);
    // In a lane that is preferred too, one who can be through first does not stop for it.
    for (const Index lane : site.waiting.junction_lanes) {
        reserve_lane(network, lane, {pace}, guidance);
        guidance[lane].is_preferred = true;
    }
    for (const auto& [own, start] : site.way.links())
        for (const int side : {inward, outward})
            for (Index lane = own; lane != none && start < site.extent.high;
                 lane = network.lanes()[lane].beside.at(side)) {
                reserve_lane(network, lane, {pace}, guidance);
                guidance[lane].is_preferred |= start > site.extent.low - junction_approach;
            }
}

} // namespace

void reserve_lane(const LaneNetwork& network, Index lane, Pursuer pursuer, LaneGuidance& guidance) {
    // In coarse steps, so that the lanes seldom have to be sent anew.
    const double needed = hurrying * (pursuer.pace + pursuer.extra / network.lanes()[lane].speed);
    const double pace = std::min(std::ceil(10 * needed) / 10, most_hurry);
    Guidance& its = guidance[lane];
    its.pace = std::max(its.is_reserved ? its.pace : 0, static_cast<float>(pace));
    its.is_reserved = true;
}

double run_up_of(const Actor& actor, double view_range) {
    // For any but the default vehicle, the traffic in view is given the time to get away.
    const bool is_particular = travels_along(actor.type) && actor.vehicle != Actor{}.vehicle;
    return least_run_up + (closing_views + (is_particular ? clearing_views : 0)) * view_range;
}

bool is_coming_up(const ActorState& state, const DriverOnWay& driver, double view_range) {
    const EventSite& site = state.site;
    const bool is_cut_off = site.spot > site.extent.high + 1; // by a closure or a formula
    return !site.way.empty() &&
           (state.vehicle != 0 || (!is_cut_off && site.spot - driver.along < run_up_of(*state.actor, view_range)));
}

void make_room_for(const ActorState& state, const Handover* own, const DriverOnWay& driver, const LaneNetwork& network,
                   LaneGuidance& guidance) {
    const EventSite& site = state.site;
    if (state.type() == ActorType::stream)
        return clear_for_stream(state, driver.pace, network, guidance);
    if (!travels_along(state.type())) {
        if (site.own_way.empty())
            return;
        const double from = own != nullptr ? site.own_way.along({own->vehicle.lane, own->s}).value_or(0) : -HUGE_VAL;
        const double until = state.type() == ActorType::crossing ? site.stop_line : site.junction.low;
        reserve_stretch_of(site.own_way, {from, until - 1}, {.extra = site.speed}, network, guidance);
        if (state.type() == ActorType::crossing)
            calm_junction(site, driver.pace, network, guidance);
        return;
    }
    const auto place = own != nullptr ? site.way.abreast({own->vehicle.lane, own->s}) : std::nullopt;
    const double until = std::max(site.spot, place ? place->along : driver.along) + free_ahead;
    const double pace = std::max(driver.pace, driver.speed / site.profile.speed_at(driver.along));
    const double extra = state.type() == ActorType::broken_down ? getaway_speed / 2 : 0;
    reserve_stretch_of(site.way, {site.passable_from * (state.type() == ActorType::cut_in ? 1 : 0), until},
                       {pace, extra}, network, guidance);
    if (place && place->side_of_chain >= 0) {
        LaneChain beside(network, own->vehicle.lane, place->along - own->s);
        beside.extend(until);
        reserve_stretch_of(beside, {0, until}, {pace}, network, guidance);
    }
}

} // namespace roadloom::traffic
