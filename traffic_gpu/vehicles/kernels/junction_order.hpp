// Reorders the tickets inside a junction. Where the vehicle whose turn it is gets stuck, as behind pedestrians, another
// may go first, but only if its path is free right through. It then leaves whatever the others do, and they keep their
// order. Going only part of the way could cause a deadlock.
#pragma once

#include "traffic_gpu/vehicles/kernels/others.hpp"

namespace roadloom::traffic {

inline constexpr int long_stall = 15;        ///< decisions until others may go first; fewer upset a slow queue
inline constexpr int lasting_stall = 60;     ///< until nobody pushes in behind it; both must stay below 255
inline constexpr float starting_room = 0.3F; ///< m that one rolls before its next decision; less lets two collide

ON_DEVICE bool is_stuck(const TrafficState& traffic, Index slot) {
    return traffic.vehicles[slot].stalled > long_stall && traffic.speed[slot] < standstill / 10;
}

/// Whether a vehicle in or before the foe lane has entered the zone, or is about to.
ON_DEVICE bool reaches_into(const Zone& zone, const Occupant& other) {
    return other.front > zone.foe_from - starting_room;
}

/// What lies between a standing vehicle and the end of its reservation.
class JunctionPath {
public:
    ON_DEVICE JunctionPath(const TrafficState& traffic, Index slot, const Vehicle& me, const Reservation& reservation)
        : traffic_(traffic), me_(me), ticket_(reservation.ticket), first_ticket_(reservation.ticket) {
        const float s = traffic.s[slot];
        float clear = s;
        Cursor at = cursor_of(me);
        do {
            const FlatLane& lane = traffic.lanes[at.lane];
            clear = greater(clear, at.start + lane.clear);
            for (Index index = lane.first_zone; index < lane.first_zone + lane.zones; ++index)
                if (s - at.start < traffic.zones[index].to)
                    look_across(traffic.zones[index], s - at.start);
        } while (at.hop < reservation.last && walk_on(traffic, me, at));
        look_along(traffic.ahead[2 * std::size_t{slot}], s, clear);
    }

    /// It waits only for vehicles that move, or soon will.
    ON_DEVICE bool awaits_turn() const { return !is_blocked_ && must_wait_; }
    /// It waits only for vehicles that are stuck outside its path.
    ON_DEVICE bool may_go_first() const { return !is_blocked_ && !must_wait_ && first_ticket_ < ticket_; }
    /// The lowest ticket among the vehicles whose paths meet its own.
    ON_DEVICE std::uint32_t first_ticket() const { return first_ticket_; }

private:
    ON_DEVICE void note_in_the_way(Index slot) {
        (traffic_.speed[slot] < standstill ? is_blocked_ : must_wait_) = true;
    }

    /// `clear` is the s at which its last zone ends.
    ON_DEVICE void look_along(Index entry, float s, float clear) {
        const float needed = clear + me_.length;
        for (Cursor at = cursor_of(me_);; entry = traffic_.rearmost[at.lane]) {
            const FlatLane& lane = traffic_.lanes[at.lane];
            for (const Hold& hold : lane.guidance.holds)
                is_blocked_ = is_blocked_ || (at.start + hold.s > s && at.start + hold.s < needed);
            if (entry != none && traffic_.vehicles[entry / 2].id != me_.id) {
                const Occupant leader = other_at(traffic_, entry, at.start, 0);
                if (leader.front < clear || (rear_of(traffic_, leader) < needed && traffic_.speed[leader.slot] < crawl))
                    note_in_the_way(leader.slot);
            }
            if (at.start + lane.length > needed + longest_vehicle || !walk_on(traffic_, me_, at))
                return;
        }
    }

    /// `here` is the vehicle's s in the zone's lane.
    ON_DEVICE void look_across(const Zone& zone, float here) {
        const bool is_abreast = zone.kind == ZoneKind::fork || zone.kind == ZoneKind::zipper;
        const auto weigh = [&](const Occupant& other) {
            const Vehicle& foe = traffic_.vehicles[other.slot];
            const std::uint32_t ticket = ticket_of(traffic_, other, zone.foe);
            if (foe.id == me_.id || ticket == none || rear_of(traffic_, other) > zone.foe_to ||
                !is_bound_for(traffic_, other, zone.foe))
                return true;
            const bool is_behind = zone.kind != ZoneKind::crossing && other.front + zone.shift < here;
            if (is_abreast ? !is_behind : reaches_into(zone, other) && !is_behind) {
                note_in_the_way(other.slot);
            } else if (!is_abreast && here <= zone.from &&
                       (ticket < ticket_ || (ticket == ticket_ && foe.id < me_.id))) {
                must_wait_ = must_wait_ || !is_stuck(traffic_, other.slot);
                first_ticket_ = lesser(first_ticket_, lesser(ticket, ticket_ - 1));
            }
            return true;
        };
        each_in(traffic_, zone.foe, weigh);
        if (!is_abreast)
            each_before(traffic_, zone.foe, reservation_reach, weigh);
    }

    const TrafficState& traffic_;
    const Vehicle& me_;
    std::uint32_t ticket_;
    std::uint32_t first_ticket_;
    bool is_blocked_ = false; ///< by something that stands in its way
    bool must_wait_ = false;
};

/// For a vehicle that has a reservation and stands. `now` is what it has just seen ahead.
ON_DEVICE void review_turn(const TrafficState& traffic, Index slot, Vehicle& me, const FollowingState<float>& now) {
    Reservation& reservation = me.reservations[me.reservations[0].last >= me.hop ? 0 : 1];
    const JunctionPath way(traffic, slot, me, reservation);
    if (way.may_go_first())
        reservation.ticket = way.first_ticket() - 1;
    const bool is_held_back = now.stop < 1 || now.gap < standing_gap + 1;
    if (is_held_back && (way.awaits_turn() || way.may_go_first()))
        me.stalled = 0;
}

} // namespace roadloom::traffic
