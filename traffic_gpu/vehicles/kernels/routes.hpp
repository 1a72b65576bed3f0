// Which lanes a vehicle takes. It chooses at a fork when that first comes into its sight, and keeps to the choice.
#pragma once

#include "traffic_gpu/vehicles/kernels/traffic_state.hpp"

namespace roadloom::traffic {

inline constexpr std::uint32_t most_choices = 10; ///< forks ahead; at three bits each, no more fit Vehicle::choices
inline constexpr std::uint32_t most_hops = 64;    ///< lanes in any search; fewer lose sight of vehicles on short lanes
/// Forks ahead from which a vehicle leaves a ring. Its choices must last to an exit, or its reservation ends on the
/// ring, which then locks.
inline constexpr std::uint32_t forks_of_a_lap = 5;

/// A lane on a vehicle's way.
struct Cursor {
    Index lane = none;
    std::uint32_t hop = 0;
    std::uint32_t forks = 0; ///< passed on the way here
    float start = 0;         ///< m from the start of the vehicle's own lane
};

ON_DEVICE Cursor cursor_of(const Vehicle& vehicle) {
    return {vehicle.lane, vehicle.hop};
}

ON_DEVICE std::uint32_t choice_at(const Vehicle& vehicle, const Cursor& at, const Links& next) {
    return lesser(vehicle.choices >> 3 * at.forks & 7, next.count - 1);
}

/// At the fork where that lane ends. Later forks are open again.
ON_DEVICE void settle_choice(Vehicle& vehicle, const Cursor& at, std::uint32_t option) {
    const std::uint32_t kept = vehicle.choices & ((1U << 3 * at.forks) - 1);
    vehicle.choices = kept | option << 3 * at.forks;
    vehicle.chosen = static_cast<std::uint8_t>(at.forks + 1);
}

/// Moves on to the next lane, as far as the way is chosen. Returns whether there is one.
ON_DEVICE bool walk_on(const LaneArrays& arrays, const Vehicle& vehicle, Cursor& at) {
    const FlatLane& lane = arrays.lanes[at.lane];
    const bool is_fork = lane.next.count > 1;
    if (lane.next.count == 0 || (is_fork && at.forks >= vehicle.chosen) || at.hop - vehicle.hop >= most_hops)
        return false;
    at = {lane.next.items[is_fork ? choice_at(vehicle, at, lane.next) : 0], at.hop + 1, at.forks + (is_fork ? 1 : 0),
          at.start + lane.length};
    return true;
}

ON_DEVICE int ambient_rank(const Vehicle& vehicle, const FlatLane& lane) {
    return 4 * static_cast<int>(lane.reachability) + (vehicle.kind == VehicleKind::truck && lane.takes_trucks ? 2 : 0) +
           (lane.guidance.is_preferred ? 1 : 0);
}

/// A ring ranks as its best exit. As an endless way it would outrank exits into dead ends, and trap all who enter.
ON_DEVICE int ring_rank(const TrafficState& traffic, const Vehicle& vehicle, Index first) {
    int best = -1;
    Index at = first;
    for (std::uint32_t hops = 0; hops < most_hops && (hops == 0 || at != first); ++hops) {
        const FlatLane& lane = traffic.lanes[at];
        for (const Index next : lane.next)
            if (const FlatLane& exit = traffic.lanes[next];
                !exit.is_on_ring() && exit.reachability != Reachability::stranded)
                best = greater(best, ambient_rank(vehicle, exit));
        at = lane.next.items[lane.ring_way];
    }
    return best < 0 ? ambient_rank(vehicle, traffic.lanes[first]) : best;
}

ON_DEVICE int route_rank(const TrafficState& traffic, const Vehicle& vehicle, Index index) {
    const FlatLane& lane = traffic.lanes[index];
    if (vehicle.is_driver())
        return traffic.context.drivers_way.holds(index) ? 256 : lane.appeal;
    if (vehicle.is_actor())
        return 256 * static_cast<int>(lane.reachability) + lane.appeal;
    return lane.is_on_ring() ? ring_rank(traffic, vehicle, index) : ambient_rank(vehicle, lane);
}

/// A lane's appeal, less for each vehicle that queues in the street that it leads into.
ON_DEVICE float route_weight(const TrafficState& traffic, Index index) {
    constexpr float queue_reach = 100; // m; less lets vehicles turn into full streets
    constexpr float queue_speed = 3;   // m/s; more makes them avoid streets that flow
    const auto appeal = static_cast<float>(traffic.lanes[index].appeal);
    float queuing = 0;
    float length = 0;
    for (std::uint32_t hops = 0; hops < most_hops && length < queue_reach; ++hops) {
        for (Index entry = traffic.rearmost[index]; entry != none; entry = traffic.ahead[entry])
            queuing += traffic.speed[entry / 2] < queue_speed ? 1 : 0;
        const FlatLane& lane = traffic.lanes[index];
        if (lane.next.count != 1)
            break;
        length += lane.length;
        index = lane.next.items[0];
    }
    return appeal / (1 + squared(queuing) / 2);
}

/// Draws among the lanes that lead furthest. The driver is taken to go straight on, unless their way is known.
ON_DEVICE std::uint32_t choose_among(const TrafficState& traffic, const Vehicle& vehicle, const Links& next,
                                     std::uint32_t fork) {
    if (vehicle.is_actor() && vehicle.manoeuvre.way_at(fork) < next.count)
        return vehicle.manoeuvre.way_at(fork);
    int best = -1;
    float total = 0;
    std::uint32_t chosen = 0;
    for (std::uint32_t option = 0; option < next.count; ++option) {
        const int its_rank = route_rank(traffic, vehicle, next.items[option]);
        if (its_rank < best || (its_rank == best && (vehicle.is_driver() || vehicle.is_actor())))
            continue;
        const bool circles = fork >= forks_of_a_lap && traffic.lanes[next.items[option]].is_on_ring();
        const float appeal = circles ? 0 : route_weight(traffic, next.items[option]);
        total = its_rank > best ? appeal : total + appeal;
        if (its_rank > best || traffic.draw(vehicle, draws_per_fork * fork + option) * total < appeal)
            chosen = option;
        best = its_rank;
    }
    return chosen;
}

/// Like walk_on(), but chooses where that is still open, or where the chosen lane ends and another may not.
ON_DEVICE bool route_on(const TrafficState& traffic, Vehicle& vehicle, Cursor& at) {
    const FlatLane& lane = traffic.lanes[at.lane];
    if (lane.next.count > 1 && at.forks < most_choices) {
        const auto leads_to_dead_end = [&] {
            const Reachability chosen = traffic.lanes[lane.next.items[choice_at(vehicle, at, lane.next)]].reachability;
            return chosen <= Reachability::turning_place && lane.reachability > chosen && !vehicle.is_driver() &&
                   vehicle.reservations[1].last <= at.hop;
        };
        if (at.forks >= vehicle.chosen || leads_to_dead_end())
            settle_choice(vehicle, at, choose_among(traffic, vehicle, lane.next, at.forks));
    }
    return walk_on(traffic, vehicle, at);
}

/// The lane that a vehicle came by to one that it has driven on.
ON_DEVICE Index lane_before(const LaneArrays& arrays, const Vehicle& vehicle, Index lane) {
    const Links& previous = arrays.lanes[lane].previous;
    if (previous.count > 1)
        for (const Index came : vehicle.came_from)
            if (previous.holds(came))
                return came;
    return previous.count > 0 ? previous.items[0] : +none;
}

/// Takes a vehicle into its next lane. Its s is the caller's to shift. Returns whether there is one.
ON_DEVICE bool enter_next_lane(const TrafficState& traffic, Vehicle& vehicle) {
    Cursor at = cursor_of(vehicle);
    if (!route_on(traffic, vehicle, at))
        return false;
    const FlatLane& lane = traffic.lanes[at.lane];
    if (lane.previous.count > 1)
        vehicle.came_from = {vehicle.lane, vehicle.came_from[0]};
    vehicle.choices >>= 3 * at.forks;
    if (at.forks > 0)
        vehicle.manoeuvre.pass_fork();
    vehicle.chosen = static_cast<std::uint8_t>(vehicle.chosen - at.forks);
    vehicle.lane = at.lane;
    vehicle.hop = at.hop;
    vehicle.change_end -= vehicle.is_changing() ? at.start : 0;
    if (vehicle.shadow != none)
        vehicle.shadow = lane.beside[vehicle.shadow_side];
    return true;
}

} // namespace roadloom::traffic
