// What keeps a roundabout turning: its ring is never filled, and nobody waits on it for an exit.
#pragma once

#include "traffic_gpu/vehicles/kernels/others.hpp"

namespace roadloom::traffic {

inline constexpr float fullest_ring = 0.7F; ///< of its length, that standing vehicles may need; near 1 it locks
inline constexpr float entry_reach = 60;    ///< m before an entry; one who asks from further off is not counted
inline constexpr float exit_throat = 8;     ///< m of an exit; with less, a vehicle that waits there blocks the ring

/// m that those at one entry will take up on the ring: all who may enter, and the next if it has waited longer than
/// `me`. So two who ask in the same step never get the same room, and a truck gets its turn.
ON_DEVICE float entering_load(const TrafficState& traffic, const Vehicle& me, Index entry_lane) {
    float load = 0;
    const auto count = [&](const Occupant& other) {
        const Vehicle& vehicle = traffic.vehicles[other.slot];
        const bool may_enter = ticket_of(traffic, other, entry_lane) != none;
        const bool is_earlier = vehicle.waited > me.waited || (vehicle.waited == me.waited && vehicle.id < me.id);
        if (vehicle.id != me.id && (may_enter || is_earlier) && is_bound_for(traffic, other, entry_lane))
            load += vehicle.length + standing_gap;
        return may_enter;
    };
    bool goes_on = true;
    for (Index entry = traffic.foremost[entry_lane]; entry != none && goes_on; entry = traffic.behind[entry])
        goes_on = count(other_at(traffic, entry, 0, 0));
    if (goes_on && traffic.lanes[entry_lane].has_line())
        each_before(traffic, entry_lane, entry_reach, count);
    return load;
}

/// Whether a vehicle may enter the ring that a lane belongs to.
ON_DEVICE bool ring_has_room(const TrafficState& traffic, Index slot, Index first) {
    const Vehicle& me = traffic.vehicles[slot];
    float load = 0;
    float room = 0;
    Index at = first;
    for (std::uint32_t hops = 0; hops < most_hops && (hops == 0 || at != first); ++hops) {
        const FlatLane& lane = traffic.lanes[at];
        // Where the ring gives way, a gap stays open beyond the line.
        room += lane.length - (lane.has_line() ? lane.clear - lane.line + waiting_room : 0);
        for (Index entry = traffic.rearmost[at]; entry != none; entry = traffic.ahead[entry])
            load += traffic.vehicles[entry / 2].length + standing_gap;
        for (const Index before : lane.previous)
            if (!traffic.lanes[before].is_on_ring())
                load += entering_load(traffic, me, before);
        at = lane.next.items[lane.ring_way];
    }
    return load == 0 || load + me.length + standing_gap <= fullest_ring * room;
}

/// Whether a vehicle of that length would stand clear of the ring, if all in the exit closed up to the next obstacle.
ON_DEVICE bool exit_has_room(const TrafficState& traffic, Index exit, float length) {
    float needed = exit_throat + length;
    float start = 0;
    for (std::uint32_t hops = 0; hops < most_hops && start < needed; ++hops) {
        const FlatLane& lane = traffic.lanes[exit];
        for (Index entry = traffic.rearmost[exit]; entry != none; entry = traffic.ahead[entry]) {
            const float its_length = traffic.vehicles[entry / 2].length;
            if (start + traffic.front_of(entry) - its_length >= needed + standing_gap)
                return true;
            if (traffic.speed[entry / 2] < crawl)
                return false;
            needed += its_length + standing_gap;
        }
        if (lane.next.count == 0)
            break;
        start += lane.length;
        exit = lane.next.items[0];
    }
    return true;
}

/// Has an ambient vehicle go on round where the exit that it has chosen is full. Else two roundabouts could each wait
/// for the street to the other. `at` is a lane of the ring, whose end is `distance` m away.
ON_DEVICE void pass_full_exit(const TrafficState& traffic, Vehicle& me, const Cursor& at, float distance, float speed) {
    const FlatLane& lane = traffic.lanes[at.lane];
    if (lane.next.count < 2 || at.forks >= me.chosen || me.is_driver() || me.is_actor() ||
        me.reservations[1].last > at.hop || squared(speed) > 2 * firm_braking * distance)
        return;
    const std::uint32_t chosen = choice_at(me, at, lane.next);
    const auto round = static_cast<std::uint32_t>(+lane.ring_way);
    if (chosen != round && !exit_has_room(traffic, lane.next.items[chosen], me.length))
        settle_choice(me, at, round);
}

} // namespace roadloom::traffic
