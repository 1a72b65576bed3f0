// Scans the lanes ahead of a vehicle for its leader, the next place to stop, and its desired speed.
#pragma once

#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"

namespace roadloom::traffic {

/// m that one lane change takes from a standstill, until the rear is over.
ON_DEVICE float room_to_change(const Vehicle& vehicle) {
    return 3 * vehicle.length + 8;
}

/// Whether a vehicle is one of those who take a lane that opens for a turn or an exit.
ON_DEVICE bool takes_branch(const TrafficState& traffic, const Vehicle& vehicle, std::uint8_t branch) {
    constexpr double branch_share = 0.3; // more overfills exits
    return branch != 0 && traffic.context.key.with(vehicle.id).with(branch).unit() < branch_share;
}

/// Whether a turn pocket lies on that side of a lane, and the vehicle means to take it.
ON_DEVICE bool wants_pocket(const TrafficState& traffic, const Vehicle& vehicle, const FlatLane& lane, int side) {
    if ((lane.pockets >> side & 1) == 0 || vehicle.is_driver() || vehicle.is_actor() || lane.guidance.is_preferred)
        return false;
    const FlatLane& pocket = traffic.lanes[lane.beside[side]];
    return takes_branch(traffic, vehicle, pocket.branch) && pocket.reachability >= lane.reachability &&
           pocket.changes_needed == 0 && !pocket.guidance.is_reserved &&
           (vehicle.kind != VehicleKind::truck || pocket.takes_trucks);
}

struct ViewAhead {
    FollowingState<float> now;
    Index leader = none;
    float interaction_term = 0; ///< m/s^2, from the leader
    int changes_needed = 0;     ///< as in FlatLane, of a lane ahead
    float lane_ends = far_away; ///< m to that lane's end
    float plain_for = far_away; ///< m to the next line or zone

    bool merging = false;      ///< others are about to merge into its lane
    bool is_stranded = false;  ///< its way ends where it cannot turn round
    bool is_cut_short = false; ///< its lane ends at a closure, an obstacle or a course's taper

    ON_DEVICE float acceleration() const {
        return lesser(free_road_term(now) - interaction_term, for_stop(now.speed, now.stop));
    }
};

class LookAhead {
public:
    /// `vehicle` is a working copy, whose choices and reservations are brought up to date.
    ON_DEVICE LookAhead(const TrafficState& traffic, Index slot, Vehicle& vehicle, float s)
        : traffic_(traffic), slot_(slot), me_(vehicle), s_(s), pace_(traffic.personalities[slot].speed) {
        if (const Guidance& guidance = traffic.lanes[vehicle.lane].guidance;
            !vehicle.is_driver() && !vehicle.is_actor())
            pace_ = guidance.is_reserved ? greater(pace_, guidance.pace) : pace_ * guidance.pace;
        found_.leader = slot;
        found_.now.speed = found_.now.leader_speed = traffic.speed[slot];
        found_.now.distance = traffic.distance[slot];
        found_.now.max_acceleration = traffic.max_acceleration[slot];
    }

    /// `entry` is the next one ahead in the vehicle's lane.
    ON_DEVICE ViewAhead from(Index entry, bool may_ask) {
        const float speed = found_.now.speed;
        const float horizon = s_ + least_horizon + horizon_time * speed + squared(speed) / (2 * easy_braking);
        const FlatLane& own = traffic_.lanes[me_.lane];
        const float hurry = own.guidance.is_reserved ? own.guidance.pace * own.speed : 0; // even for a truck
        found_.now.desired = lesser(pace_ * lesser(speed_at(traffic_, own, s_ - me_.length / 2),
                                                   speed_at(traffic_, own, s_ + speed * settling_time)),
                                    greater(build_of(me_.kind).top_speed, hurry));
        found_.now.desired = lesser(found_.now.desired, lesser(pace_, +most_over_sign) * own.guidance.limit);
        me_.is_held = false;
        me_.merge_side = -1;
        me_.indicator = own.turn;
        Cursor at = cursor_of(me_);
        for (;; entry = traffic_.rearmost[at.lane]) {
            const FlatLane& lane = traffic_.lanes[at.lane];
            me_.free_until = at.hop;
            found_.is_stranded = lane.reachability == Reachability::stranded ||
                                 (lane.reachability == Reachability::blocked && me_.stalled == UINT8_MAX);
            if (first_ahead_.slot == none)
                follow_first(entry, at);
            if (at.hop != me_.hop)
                prepare_for(lane, at.start - s_);
            // A vehicle that must wait for pedestrians does so before the junction, if it still can.
            const bool yields = lane.guidance.holds.count > 0 && yields_to_people(lane, at.start - s_);
            if (!lane.is_plain() && !gets_through(lane, at, may_ask && !yields))
                break;
            if (lane.pockets != 0 && heads_for_pocket(lane, at))
                may_ask = false;
            if (lane.crossed_by != none && at.start > s_ && traffic_.rearmost[lane.crossed_by] != none)
                stop_after(at.start - s_ - before_line);
            for (int side = inward; side <= outward; ++side)
                if (lane.beside[side] != none && (lane.has_ending_on(side) || speed < courteous_speed))
                    let_in(lane, side, at);
            if (lane.is_on_ring())
                pass_full_exit(traffic_, me_, at, at.start + lane.length - s_, speed);
            me_.free_until = at.hop + 1;
            if (ends_here(lane, at) || at.start + lane.length > horizon || !route_on(traffic_, me_, at))
                break;
        }
        if (first_ahead_.slot == none && at.start + traffic_.lanes[at.lane].length < horizon + longest_vehicle)
            each_leaving(traffic_, at.lane, [&](const Occupant& other) {
                if (traffic_.vehicles[other.slot].id != me_.id)
                    follow(other.slot, at.start + rear_of(traffic_, other) - s_);
            });
        if (me_.shadow != none)
            follow_in_shadow();
        return found_;
    }

private:
    static constexpr float least_horizon = 30;        // m searched at a standstill; less finds lines and leaders late
    static constexpr float horizon_time = 2;          // s beyond easy braking; more costs time in every decision
    static constexpr float courteous_speed = 15;      // m/s below which it lets others in; less strands them
    static constexpr float crossing_braking = 2.5F;   // m/s^2 for people who wait; with less, few stop for them
    static constexpr float crossing_clearance = 0.8F; // m left before people; with less, bodies touch them
    static constexpr float bend_braking = 1.5F;       // m/s^2 before a slower lane; match lane_shape.cpp, or it jerks
    static constexpr float indicator_time = 3;        // s ahead of a turn, beyond 20 m; changes only what is shown
    static constexpr float zone_clearance = 0.5F;     // m left before a conflict zone; at 0 it may stop inside
    static constexpr float zipper_reach = 40;         // m behind, searched at a zipper; less misses those abreast
    static constexpr float most_over_sign = 1.1F;     // times a gantry's limit, which is enforced

    ON_DEVICE float interaction_with(Index slot, float gap) const {
        FollowingState<float> behind_it = found_.now;
        behind_it.gap = gap;
        behind_it.leader_speed = traffic_.speed[slot];
        return interaction_term(behind_it, traffic_.context.following);
    }

    ON_DEVICE void follow(Index slot, float gap) {
        FollowingState<float>& now = found_.now;
        const float its_term = interaction_with(slot, gap);
        if (its_term <= found_.interaction_term) {
            if (slot != found_.leader)
                now.room = lesser(now.room, room_behind(gap, traffic_.speed[slot]));
            return;
        }
        if (slot != found_.leader)
            now.room = lesser(now.room, room_behind(now.gap, now.leader_speed));
        now.gap = gap;
        now.leader_speed = traffic_.speed[slot];
        found_.leader = slot;
        found_.interaction_term = its_term;
    }

    ON_DEVICE void stop_after(float distance) { found_.now.stop = lesser(found_.now.stop, distance); }

    /// `start` is the distance to the lane's start.
    ON_DEVICE bool yields_to_people(const FlatLane& lane, float start) {
        bool yields = false;
        for (const Hold& hold : lane.guidance.holds) {
            const float room = start + hold.s;
            const bool is_sudden = hold.kind == Hold::Kind::sudden;
            const bool can_stop = squared(found_.now.speed) < (is_sudden ? 2 * sudden_braking * (room - 0.3F)
                                                                         : 2 * crossing_braking * (room - 0.65F));
            if (room > 0 && (can_stop || hold.kind == Hold::Kind::firm || (is_sudden && me_.is_driver()))) {
                stop_after(room - crossing_clearance);
                found_.plain_for = lesser(found_.plain_for, room);
                yields = true;
            }
        }
        return yields;
    }

    ON_DEVICE void follow_first(Index entry, const Cursor& at) {
        while (entry != none && traffic_.vehicles[entry / 2].id == me_.id)
            entry = traffic_.ahead[entry];
        if (entry == none)
            return;
        first_ahead_ = other_at(traffic_, entry, at.start, 0 - at.hop);
        follow(entry / 2, rear_of(traffic_, first_ahead_) - s_);
        // A shadow may go at any time, and then the vehicle beyond counts.
        if (const Index beyond = traffic_.ahead[entry]; first_ahead_.is_shadow && beyond != none)
            follow(beyond / 2, rear_of(traffic_, other_at(traffic_, beyond, at.start, 0)) - s_);
    }

    ON_DEVICE void follow_in_shadow() {
        Index entry = traffic_.ahead[2 * slot_ + 1];
        Index lane = me_.shadow;
        float start = -traffic_.front_of(2 * slot_ + 1);
        for (std::uint32_t hops = 0; entry == none && hops < most_hops; ++hops) {
            start += traffic_.lanes[lane].length;
            if (traffic_.lanes[lane].next.count == 0 || start > me_.change_end - s_ + 2 * longest_vehicle)
                return;
            lane = traffic_.lanes[lane].next.items[0];
            entry = traffic_.rearmost[lane];
        }
        if (entry != none && entry / 2 != slot_)
            follow(entry / 2, rear_of(traffic_, other_at(traffic_, entry, start, 0)));
    }

    ON_DEVICE void prepare_for(const FlatLane& lane, float distance) {
        const float braking_room = greater(distance - found_.now.speed * settling_time, 0.0F);
        const float entering = lesser(pace_ * lane.speed, lesser(pace_, +most_over_sign) * lane.guidance.limit);
        found_.now.desired = lesser(found_.now.desired, std::sqrt(squared(entering) + 2 * bend_braking * braking_room));
        if (me_.indicator == 0 && distance < 20 + indicator_time * found_.now.speed)
            me_.indicator = lane.turn;
    }

    /// With a reservation it could not change lanes. So it asks for none while there is room to get into the pocket.
    ON_DEVICE bool heads_for_pocket(const FlatLane& lane, const Cursor& at) const {
        return at.start + lane.length - s_ > room_to_change(me_) && !me_.is_changing() &&
               (wants_pocket(traffic_, me_, lane, inward) || wants_pocket(traffic_, me_, lane, outward));
    }

    /// As FlatLane::changes_needed, where a sign closes the lane `distance` m ahead and the vehicle can still stop.
    ON_DEVICE int changes_ordered(const FlatLane& lane, float distance) const {
        constexpr float slack = 3; // m by which it may overrun the place where it waits
        if (!lane.guidance.is_last_open ||
            squared(found_.now.speed) > 2 * firm_braking * (distance - room_to_change(me_) + slack))
            return 0;
        return lane.guidance.leave_to == outward ? 1 : -1;
    }

    ON_DEVICE bool ends_here(const FlatLane& lane, const Cursor& at) {
        const float distance = at.start + lane.length - s_;
        const int needed = lane.changes_needed != 0 ? +lane.changes_needed : changes_ordered(lane, distance);
        if (me_.is_driver() || (needed == 0 && (lane.next.count > 0 || lane.is_sink)))
            return false;
        const auto changes = static_cast<float>(std::abs(needed));
        const float waits_after = distance - greater(3.0F, changes * room_to_change(me_));
        found_.changes_needed = needed;
        found_.is_cut_short = lane.is_cut_short || lane.ends_soon();
        found_.lane_ends = distance;
        // A change that is under way is finished.
        stop_after(me_.is_changing() ? greater(waits_after, me_.change_end + me_.length + 0.5F - s_) : waits_after);
        if (changes > 0 && waits_after < 5 + 2 * found_.now.speed)
            me_.merge_side = static_cast<std::int8_t>(needed > 0 ? +outward : +inward);
        return true;
    }

    /// Leaves a gap for vehicles that wait to merge from beside. Where that lane does not end here, only for its first.
    ON_DEVICE void let_in(const FlatLane& lane, int side, const Cursor& at) {
        const Index ending = lane.beside[side];
        for (Index entry = lane.has_ending_on(side) ? traffic_.rearmost[ending] : traffic_.foremost[ending];
             entry != none; entry = traffic_.ahead[entry]) {
            if (entry % 2 == 1 || traffic_.vehicles[entry / 2].merge_side != 1 - side)
                continue;
            const float scale = lane.length / traffic_.lanes[ending].length;
            const float gap = at.start + scale * traffic_.s[entry / 2] - traffic_.vehicles[entry / 2].length - s_;
            if (gap > 0.8F * standing_gap &&
                interaction_with(entry / 2, gap) < found_.now.max_acceleration + easy_braking)
                follow(entry / 2, gap);
        }
    }

    /// Whether the vehicle directly ahead will pass this line, and before this one.
    ON_DEVICE bool queue_moves(const Cursor& at, float line) const {
        if (first_ahead_.slot == none || first_ahead_.front > line)
            return true;
        const Vehicle& other = traffic_.vehicles[first_ahead_.slot];
        const std::uint32_t hop = first_ahead_.hop + at.hop;
        const std::uint32_t ticket = other.ticket_at(hop);
        return !first_ahead_.is_shadow && other.free_until > hop && (ticket == none || ticket < me_.ticket_at(at.hop));
    }

    /// Whether a vehicle comes the other way in the one-way working that begins beyond a lane's line.
    ON_DEVICE bool meets_oncoming(Index index) const {
        float left = traffic_.lanes[index].zones == 0 ? traffic_.lanes[index].clear : 0;
        for (std::uint32_t hops = 0; left > 0 && hops < most_hops; ++hops) {
            const FlatLane& lane = traffic_.lanes[index];
            if (lane.shared_with != none && traffic_.rearmost[lane.shared_with] != none)
                return true;
            left -= lane.next.count == 1 ? lane.length : left;
            index = lane.next.items[0];
        }
        return false;
    }

    ON_DEVICE bool may_pass_line(const Cursor& at, float line, bool may_ask) {
        if (s_ > line || me_.role == Role::bystander)
            return true;
        if (me_.is_reckless()) {
            if (me_.ticket_at(at.hop) > reckless_ticket) // so that the others let it through
                me_.reservations = {Reservation{}, Reservation{lesser(at.hop, me_.hop), at.hop + 1, reckless_ticket}};
            return true;
        }
        if (me_.ticket_at(at.hop) == none)
            return may_ask && queue_moves(at, line) && !meets_oncoming(at.lane) &&
                   RightOfWayRequest(traffic_, slot_, me_, at).ask();
        const bool starts_run = me_.reservations[0].first == at.hop || me_.reservations[1].first == at.hop;
        const bool is_too_late = squared(found_.now.speed) > 2 * firm_braking * (line - s_);
        if (!starts_run || is_too_late ||
            (queue_moves(at, line) && RightOfWayRequest(traffic_, slot_, me_, at).may_keep()))
            return true;
        me_.give_up_reservations_from(at.hop);
        return false;
    }

    ON_DEVICE bool gets_through(const FlatLane& lane, const Cursor& at, bool may_ask) {
        if (lane.has_line())
            found_.plain_for = lesser(found_.plain_for, at.start + lane.line - s_);
        if (me_.role == Role::bystander)
            return false;
        const bool may_pass = !lane.has_line() || may_pass_line(at, at.start + lane.line, may_ask);
        if (!may_pass)
            stop_after(at.start + lane.line - before_line - s_);
        const std::uint32_t ticket = me_.ticket_at(at.hop) == none ? +unasked_ticket : me_.ticket_at(at.hop);
        const float here = s_ - at.start;
        // Behind a vehicle that has yet to reach this lane, a fork holds nothing nearer.
        const bool is_shielded = first_ahead_.slot != none &&
                                 (may_pass ? rear_of(traffic_, first_ahead_) + 20 : first_ahead_.front) < at.start;
        if (!may_pass && lane.line == 0 && is_shielded)
            return false;
        for (Index index = lane.first_zone; index < lane.first_zone + lane.zones; ++index) {
            const Zone& zone = traffic_.zones[index];
            if (here - me_.length < zone.to)
                found_.plain_for = lesser(found_.plain_for, zone.from - here);
            if (zone.kind == ZoneKind::zipper && !zone.yields && here < zone.from)
                found_.merging = found_.merging || traffic_.rearmost[zone.foe] != none;
            if (here < zone.to && (zone.kind == ZoneKind::fork ? !is_shielded : may_pass))
                yield_in_zone(zone, here, ticket, lane.line);
        }
        return may_pass;
    }

    /// Whether one vehicle's rear has gone `out` m, a little before another's front has come `in` m.
    ON_DEVICE static bool clears_first(float out, float speed, float in, float others_speed) {
        return (out + 0.3F * speed) * others_speed < in * speed;
    }

    /// An ambient vehicle overlooks a reckless actor only for as long as it would be through first.
    ON_DEVICE bool ignores(const Zone& zone, const Occupant& other, float here) const {
        const Vehicle& foe = traffic_.vehicles[other.slot];
        return overlooks(traffic_, me_, foe) && (me_.is_driver() || foe.is_driver() ||
                                                 clears_first(zone.to + me_.length - here, found_.now.speed,
                                                              zone.foe_from - other.front, traffic_.speed[other.slot]));
    }

    /// Whether the other can neither stop before the zone nor be through it first.
    ON_DEVICE bool is_too_late_to_yield(const Zone& zone, const Occupant& other, float here) const {
        const float speed = traffic_.speed[other.slot];
        return squared(speed) > 2 * (full_braking - 2) * (zone.foe_from - other.front) &&
               !clears_first(zone.foe_to - rear_of(traffic_, other), speed, zone.from - here, found_.now.speed);
    }

    ON_DEVICE bool goes_first(const Zone& zone, const Occupant& other, float here, std::uint32_t own_ticket) const {
        const Vehicle& foe = traffic_.vehicles[other.slot];
        if (zone.kind == ZoneKind::fork || zone.kind == ZoneKind::zipper) {
            // A human does not know that a vehicle a little ahead on the ramp counts on going first.
            const float speed = traffic_.speed[other.slot];
            const bool defers = foe.role == Role::human && zone.yields && speed > 5 &&
                                squared(found_.now.speed) < 2 * firm_braking * (zone.from - here);
            const float lead = other.front + zone.shift - here + (defers ? me_.length + 0.8F * speed : 0);
            return lead > 0.01F || (lead > -0.01F && foe.id < me_.id);
        }
        if (const bool is_inside = here > zone.from; is_inside != (other.front > zone.foe_from))
            return !is_inside;
        if (zone.kind == ZoneKind::joining && here > zone.from)
            return other.front + zone.shift > here;
        if (me_.is_reckless() && is_too_late_to_yield(zone, other, here))
            return true;
        if (foe.is_reckless() && me_.is_driver() && !is_stuck(traffic_, other.slot))
            return true; // whatever the tickets say, as it will not stop for the driver
        const std::uint32_t ticket = ticket_of(traffic_, other, zone.foe);
        return ticket < own_ticket || (ticket == own_ticket && foe.id < me_.id);
    }

    /// `here` is the vehicle's s in the zone's lane, and `line` that lane's.
    ON_DEVICE void yield_in_zone(const Zone& zone, float here, std::uint32_t ticket, float line) {
        const float to_zone = zone.from - zone_clearance - here;
        const auto yield_to = [&](const Occupant& other) {
            const bool is_fork = zone.kind == ZoneKind::fork;
            if (!is_fork && ignores(zone, other, here))
                return true;
            if (!is_fork && ticket_of(traffic_, other, zone.foe) == none)
                return is_going_elsewhere(other);
            const float rear = rear_of(traffic_, other);
            if (rear > zone.foe_to || traffic_.vehicles[other.slot].id == me_.id ||
                !goes_first(zone, other, here, ticket) || !is_bound_for(traffic_, other, zone.foe))
                return true;
            // A reckless actor waits at the line: inside, it could block the vehicle that it waits for.
            if (me_.is_reckless() && !is_fork && traffic_.speed[other.slot] < standstill &&
                squared(found_.now.speed) < 2 * sudden_braking * (line - here))
                stop_after(line - before_line - here);
            if (zone.kind == ZoneKind::crossing) {
                if (here <= zone.from)
                    stop_after(to_zone);
                return true;
            }
            // Before the zone, it stops there instead of following, if that takes less braking.
            const float gap = rear + zone.shift - here - (is_fork ? 0 : +zone_clearance);
            const float following = found_.now.max_acceleration - interaction_with(other.slot, gap);
            if (!is_fork && here <= zone.from && (gap < 1 || for_stop(found_.now.speed, to_zone) > following))
                stop_after(to_zone);
            else
                follow(other.slot, gap);
            return true;
        };
        each_in(traffic_, zone.foe, yield_to);
        if (zone.kind != ZoneKind::fork)
            each_before(traffic_, zone.foe,
                        zone.kind == ZoneKind::zipper ? zone.shift - here + zipper_reach : +reservation_reach,
                        yield_to);
    }

    /// For a vehicle without a reservation: whether one behind it could still have one, so the search goes on.
    ON_DEVICE bool is_going_elsewhere(const Occupant& other) const {
        const Vehicle& vehicle = traffic_.vehicles[other.slot];
        return other.is_shadow || vehicle.free_until > other.hop || vehicle.reservations[1].last >= vehicle.hop;
    }

    const TrafficState& traffic_;
    Index slot_;
    Vehicle& me_;
    float s_;
    float pace_;
    ViewAhead found_;
    Occupant first_ahead_; ///< on this vehicle's route; its `hop` is relative to this vehicle's
};

} // namespace roadloom::traffic
