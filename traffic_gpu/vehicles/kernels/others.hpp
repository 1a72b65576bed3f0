// Finding the vehicles in, before and just beyond a lane.
#pragma once

#include "traffic_gpu/vehicles/kernels/routes.hpp"

namespace roadloom::traffic {

inline constexpr float longest_vehicle = build_of(VehicleKind::truck).length;
/// m between two junctions below which one reservation covers both. With less, a waiting truck blocks the first.
inline constexpr float waiting_room = longest_vehicle + 3;
inline constexpr float reservation_reach = 400; ///< m before a zone; a reservation from further off is missed
inline constexpr float standstill = 0.3F;       ///< m/s; with less, one that creeps never counts as waiting
inline constexpr float crawl = 1;               ///< m/s that count as queuing; less lets vehicles into full exits

// Tickets start high, and leave numbers free in between, so that one can always be put before another.
inline constexpr std::uint32_t unasked_ticket = 1U << 20; ///< of one that is past a line without a reservation
inline constexpr std::uint32_t reckless_ticket = unasked_ticket + 1;
inline constexpr std::uint32_t tickets_a_step = 8;

ON_DEVICE std::uint32_t newest_ticket(const StepContext& context) {
    return unasked_ticket + (context.step + 1) * tickets_a_step;
}

/// A vehicle in or near a lane, in that lane's coordinates.
struct Occupant {
    Index slot = none;
    float front = 0;       ///< m of that lane's s; negative before it
    std::uint32_t hop = 0; ///< its hop in that lane
    bool is_shadow = false;
};

/// A lane some hops from the one that a search started in.
struct Reached {
    Index lane;
    std::uint32_t hops;
    float start; ///< m of the first lane's s
};

/// The lanes that a search has yet to go on from. Unlike a FixedList it is not zeroed, which took longer than most
/// searches.
template <std::uint32_t Capacity>
struct OpenLanes { // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::uint32_t count = 0;
    std::array<Reached, Capacity> items;

    ON_DEVICE Reached pop() { return items[--count]; }
    ON_DEVICE void add(Reached lane) {
        if (count < Capacity)
            items[count++] = lane;
    }
};

ON_DEVICE Occupant other_at(const TrafficState& traffic, Index entry, float lane_start, std::uint32_t hops_to_go) {
    return {entry / 2, lane_start + traffic.front_of(entry), traffic.vehicles[entry / 2].hop + hops_to_go,
            entry % 2 == 1};
}

/// Visits the vehicles beyond the lane whose rear is still in it.
template <typename Visit>
ON_DEVICE void each_leaving(const TrafficState& traffic, Index lane, Visit visit) {
    const float end = traffic.lanes[lane].length;
    OpenLanes<8> open;
    for (const Index next : traffic.lanes[lane].next)
        open.add({next, 1, end});
    for (std::uint32_t tries = 0; open.count > 0 && tries < most_hops; ++tries) {
        const Reached at = open.pop();
        if (const Index entry = traffic.rearmost[at.lane]; entry != none) {
            const Vehicle& vehicle = traffic.vehicles[entry / 2];
            if (at.start + traffic.front_of(entry) - vehicle.length >= end)
                continue;
            Index back = at.lane;
            for (std::uint32_t hop = 0; hop < at.hops && back != none; ++hop)
                back = lane_before(traffic, vehicle, back);
            if (back == lane)
                visit(other_at(traffic, entry, at.start, 0 - at.hops));
        } else if (const float beyond = at.start + traffic.lanes[at.lane].length; beyond < end + longest_vehicle) {
            for (const Index next : traffic.lanes[at.lane].next)
                open.add({next, at.hops + 1, beyond});
        }
    }
}

/// Visits the vehicles with any part in the lane.
template <typename Visit>
ON_DEVICE void each_in(const TrafficState& traffic, Index lane, Visit visit) {
    for (Index entry = traffic.foremost[lane]; entry != none; entry = traffic.behind[entry])
        visit(other_at(traffic, entry, 0, 0));
    each_leaving(traffic, lane, visit);
}

/// Those up to `reach` m before the lane, nearest first on each way there. A way is left when `visit` returns false.
template <typename Visit>
ON_DEVICE void each_before(const TrafficState& traffic, Index lane, float reach, Visit visit) {
    OpenLanes<12> open;
    open.add({lane, 0, 0});
    for (std::uint32_t tries = 0; open.count > 0 && tries < most_hops; ++tries) {
        const Reached after = open.pop();
        for (const Index previous : traffic.lanes[after.lane].previous) {
            const Reached at{previous, after.hops + 1, after.start - traffic.lanes[previous].length};
            bool goes_on = true;
            for (Index entry = traffic.foremost[previous]; entry != none && goes_on; entry = traffic.behind[entry]) {
                const Occupant other = other_at(traffic, entry, at.start, at.hops);
                goes_on = other.front > -reach && visit(other);
            }
            if (goes_on && at.start > -reach)
                open.add(at);
        }
    }
}

/// Whether a vehicle is in a lane, or will or still may drive into it.
ON_DEVICE bool is_bound_for(const TrafficState& traffic, const Occupant& other, Index lane) {
    const Vehicle& vehicle = traffic.vehicles[other.slot];
    if (other.is_shadow || vehicle.role == Role::bystander)
        return false;
    if (other.hop <= vehicle.hop)
        return true;
    Cursor at = cursor_of(vehicle);
    while (at.hop < other.hop)
        if (vehicle.role == Role::human || !walk_on(traffic, vehicle, at))
            return true;
    return at.lane == lane;
}

/// Whether `me` ignores the other vehicle. That lets a staged conflict between an actor and the driver happen.
ON_DEVICE bool overlooks(const TrafficState& traffic, const Vehicle& me, const Vehicle& other) {
    if (me.is_reckless() || !other.is_reckless())
        return me.is_reckless() && other.is_driver();
    // Those just ahead of the driver are through before it comes, and would only hold the driver up by waiting.
    const Guidance& guidance = traffic.lanes[me.lane].guidance;
    return me.is_driver() ? other.role == Role::unheeded : guidance.is_reserved && guidance.is_preferred;
}

/// Its place in the order of a junction; `none` if it has yet to get one.
ON_DEVICE std::uint32_t ticket_of(const TrafficState& traffic, const Occupant& other, Index lane) {
    const std::uint32_t ticket = traffic.vehicles[other.slot].ticket_at(other.hop);
    const FlatLane& its = traffic.lanes[lane];
    return ticket == none && (!its.has_line() || other.front > its.line) ? +unasked_ticket : ticket;
}

ON_DEVICE float rear_of(const TrafficState& traffic, const Occupant& other) {
    return other.front - traffic.vehicles[other.slot].length;
}

} // namespace roadloom::traffic
