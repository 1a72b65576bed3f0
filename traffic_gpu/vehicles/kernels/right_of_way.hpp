// Right of way at stop lines. A reservation covers a whole run of lanes between which there is no room to wait, and is
// given only if there is room beyond. Inside, no vehicle enters a zone that one with a lower ticket has yet to cross.
// So there is no deadlock, and a junction always clears.
#pragma once

#include "traffic_gpu/vehicles/kernels/junction_order.hpp"
#include "traffic_gpu/vehicles/kernels/rings.hpp"

namespace roadloom::traffic {

inline constexpr float before_line = 1;   ///< m at which a vehicle stands; keep it below at_line
inline constexpr float at_line = 2.5F;    ///< m within which it is the first; a car's length would admit two
inline constexpr float stop_time = 0.9F;  ///< s at a stop sign; more lowers a junction's capacity
inline constexpr float standoff_time = 2; ///< s until the first of all who stand goes; less ignores priority
inline constexpr float patience = 25;     ///< s until a vehicle pushes in; more starves minor roads
inline constexpr float gap_margin = 1.5F; ///< s from its rear to a front with priority; less makes that one brake

/// s for a distance, when speeding up to `top` m/s.
ON_DEVICE float time_for(float distance, float speed, float max_acceleration, float top) {
    distance = greater(distance, 0.0F);
    const float reached = lesser(std::sqrt(speed * speed + 2 * max_acceleration * distance), greater(top, speed));
    const float rising = (reached - speed) / max_acceleration;
    return rising + (distance - rising * (speed + reached) / 2) / greater(reached, 0.1F);
}

/// One vehicle's request at one line.
class RightOfWayRequest {
public:
    ON_DEVICE RightOfWayRequest(const TrafficState& traffic, Index slot, Vehicle& vehicle, const Cursor& line)
        : traffic_(traffic), slot_(slot), me_(vehicle), first_(line), s_(traffic.s[slot]), speed_(traffic.speed[slot]),
          distance_(line.start + traffic.lanes[line.lane].line - s_) {}

    /// Whether the vehicle, still before the line, may keep its reservation.
    ON_DEVICE bool may_keep() {
        const std::uint32_t steps = (newest_ticket(traffic_.context) - me_.ticket_at(first_.hop)) / tickets_a_step;
        const float held = static_cast<float>(steps) * traffic_.context.dt;
        if (speed_ < standstill && held > unused_time && (distance_ > at_line || me_.role == Role::human))
            return false;
        const auto can_stop = [&](float braking) {
            return distance_ > at_line && squared(speed_) < 2 * braking * (distance_ - before_line);
        };
        if (!can_stop(firm_braking))
            return true;
        const Aspect light = find_run();
        const bool would_run_red = light.amber_time > 0 && distance_ > speed_ * light.amber_time;
        return lets_go(light) || (!can_stop(amber_braking) && !would_run_red);
    }

    /// Gives the vehicle a reservation, if it is its turn.
    ON_DEVICE bool ask() {
        const bool is_first = distance_ <= at_line;
        const bool stands = speed_ < standstill;
        if (distance_ > 10 + asking_time * speed_ + squared(speed_) / (2 * easy_braking) || (stands && !is_first) ||
            (me_.shadow != none && !is_first) || me_.reservations[0].last >= me_.hop)
            return false;
        const float waited = me_.waited;
        const Aspect light = find_run();
        // Whoever has waited for a gap all through the green turns as the oncoming traffic stops.
        const bool clears_up = light.amber && !light.red && !light.is_off && waited > 1;
        me_.waited = 0;
        if (!lets_go(light) && !clears_up)
            return false;
        if (stands)
            me_.waited = waited + (me_.is_driver() ? traffic_.context.dt : deciding_time);
        if ((traffic_.lanes[first_.lane].must_stop || (stands && me_.is_driver())) && waited < stop_time)
            return false;

        if (traffic_.lanes[first_.lane].must_stop && speed_ > 0.02F && waited < 2 * stop_time)
            return false;

        // Time spent waiting for pedestrians counts as queuing too.
        const bool queued_long =
            me_.queued == UINT8_MAX ||
            (static_cast<float>(me_.stalled) * deciding_time > patience && traffic_.lanes[first_.lane].signal == none);
        pushes_ = clears_up || waited > (queued_long ? patience / 5 : +patience);
        const bool has_way = has_right_of_way();
        // Where two lanes only merge, it is in nobody's way, and the other lane would never leave it any room.
        if (!(only_merges_ && ring_ == none) && !has_room_beyond()) {
            me_.is_held = true;
            if (stands && traffic_.draw(me_, reroute_draw) < reroute_chance)
                me_.forget_choices(); // another route breaks a gridlock
            return false;
        }
        const bool can_go_before = before_ != none && after_ + 1 < before_;
        if (!has_way || (before_ != none && !can_go_before && !pushes_))
            return false;
        if (ring_ != none && !ring_has_room(traffic_, slot_, ring_))
            return false;
        const std::uint32_t ticket = can_go_before ? before_ - 1 : newest_ticket(traffic_.context);
        me_.reservations = {me_.reservations[1], Reservation{first_.hop, last_hop_, ticket}};
        me_.waited = 0;
        me_.queued = 0;
        return true;
    }

private:
    static constexpr float amber_braking = 3.5F;   // m/s^2; with less, vehicles run the red light
    static constexpr float unused_time = 3;        // s until an unused reservation lapses; more blocks the junction
    static constexpr float asking_time = 1.5F;     // s ahead of braking; with less, vehicles slow for a free junction
    static constexpr float reroute_chance = 0.04F; // a decision, at a full exit; at 0 a block of streets can lock
    static constexpr float start_share = 0.8F;     // of its acceleration that it counts on; more takes tight gaps
    static constexpr float priority_reach = 250;   // m searched for those with priority; less misses fast ones
    static constexpr float joining_lead = 3;       // s by which it must be first to join; less cuts others off
    static constexpr float merge_time_gap = 0.6F;  // s left to the follower at a zipper; more starves the entry
    static constexpr float merge_braking = 1.5F;   // m/s^2 asked of that follower; more sends waves down the lane

    ON_DEVICE static bool lets_go(Aspect light) { return light.green || light.is_off; }

    /// Whoever faces a flashing amber gives way to those whose lights are dark.
    ON_DEVICE bool gives_way(const Zone& zone) const {
        const Index own = traffic_.lanes[first_.lane].signal;
        const Index foe = traffic_.lanes[zone.foe].signal;
        if (own == none || foe == none || traffic_.aspects[own].is_flashing == traffic_.aspects[foe].is_flashing)
            return zone.yields;
        return traffic_.aspects[own].is_flashing;
    }

    /// Finds how far the reservation must go. Returns what the first signal on the way shows.
    ON_DEVICE Aspect find_run() {
        Index signal = none;
        Cursor at = first_;
        clear_ = at.start + traffic_.lanes[at.lane].line;
        do {
            const FlatLane& lane = traffic_.lanes[at.lane];
            if (lane.has_line() && at.start + lane.line < clear_ + waiting_room) {
                last_hop_ = at.hop;
                clear_ = at.start + lane.clear;
                signal = signal != none ? signal : lane.signal;
                note_zones(lane);
            }
            if (at.start + lane.length >= clear_ + waiting_room)
                break;
        } while (route_on(traffic_, me_, at));
        return signal != none ? traffic_.aspects[signal] : Aspect{false, false, true};
    }

    ON_DEVICE void note_zones(const FlatLane& lane) {
        only_merges_ = only_merges_ && lane.zones > 0 && !lane.is_on_ring();
        for (Index index = lane.first_zone; index < lane.first_zone + lane.zones; ++index) {
            const Zone& zone = traffic_.zones[index];
            only_merges_ = only_merges_ && zone.kind == ZoneKind::zipper;
            if (zone.kind == ZoneKind::zipper && !lane.is_on_ring() && traffic_.lanes[zone.foe].is_on_ring())
                ring_ = zone.foe;
        }
    }

    ON_DEVICE bool has_right_of_way() {
        Cursor at = first_;
        do {
            const FlatLane& lane = traffic_.lanes[at.lane];
            for (Index index = lane.first_zone; index < lane.first_zone + lane.zones; ++index)
                if (!is_free(traffic_.zones[index], s_ - at.start,
                             speed_at(traffic_, lane, traffic_.zones[index].from)))
                    return false;
        } while (at.hop < last_hop_ && walk_on(traffic_, me_, at));
        return true;
    }

    /// `here` is the vehicle's s in the zone's lane.
    ON_DEVICE bool is_free(const Zone& zone, float here, float top_speed) {
        if (zone.kind == ZoneKind::zipper && !zone.yields)
            return true;
        if (zone.kind == ZoneKind::fork) {
            each_in(traffic_, zone.foe, [&](const Occupant& other) { go_after(traffic_.vehicles[other.slot]); });
            return true;
        }
        const float max_acceleration = start_share * traffic_.max_acceleration[slot_];
        const float time_in = time_for(zone.from - here, speed_, max_acceleration, top_speed);
        const float time_out = time_for(zone.to + me_.length - here, speed_, max_acceleration, top_speed);
        const FlatLane& foe_lane = traffic_.lanes[zone.foe];
        const bool foe_may_go = foe_lane.signal == none || lets_go(traffic_.aspects[foe_lane.signal]);
        const bool yields = gives_way(zone);
        bool is_open = true;
        const auto weigh = [&](const Occupant& other) {
            const Vehicle& foe = traffic_.vehicles[other.slot];
            if (foe.id == me_.id || overlooks(traffic_, me_, foe) || rear_of(traffic_, other) > zone.foe_to)
                return true;
            const bool is_bound = is_bound_for(traffic_, other, zone.foe);
            if (ticket_of(traffic_, other, zone.foe) != none) {
                if (is_bound)
                    is_open = is_open && (zone.kind == ZoneKind::zipper ? fits_beside(zone, other, here)
                                                                        : takes_turns(zone, other, time_in, time_out));
                return is_open;
            }
            if (is_bound && zone.kind == ZoneKind::joining && foe_may_go && is_owed_room(foe))
                is_open = false;
            if (!yields || !foe_may_go || foe.is_held)
                return false;
            is_open = is_open && !(is_bound && must_wait_for(zone, other, time_out));
            return is_open && traffic_.speed[other.slot] >= standstill;
        };
        each_in(traffic_, zone.foe, weigh);
        if (is_open)
            each_before(traffic_, zone.foe, priority_reach, weigh);
        return is_open;
    }

    /// Short vehicles would take every bit of room in a full street before a long one. So half of the time, they leave
    /// it to one that has waited longer.
    ON_DEVICE bool is_owed_room(const Vehicle& foe) const {
        return foe.is_held && foe.waited > me_.waited && static_cast<int>(foe.waited / patience) % 2 == 1;
    }

    ON_DEVICE void go_after(const Vehicle& other) {
        if (other.reservations[1].last + 1 >= other.hop && other.id != me_.id)
            after_ = greater(after_, other.reservations[1].ticket);
    }

    /// Whether a foe with a reservation is gone in time, or comes so late that this vehicle can go first.
    ON_DEVICE bool takes_turns(const Zone& zone, const Occupant& other, float time_in, float time_out) {
        const bool joins = zone.kind == ZoneKind::joining;
        const float speed = traffic_.speed[other.slot];
        const std::uint32_t ticket = ticket_of(traffic_, other, zone.foe);
        const float arrives = time_for(zone.foe_from - other.front, speed, 1.5F, traffic_.lanes[zone.foe].speed);
        joining_ += joins && other.front <= traffic_.lanes[zone.foe].length
                        ? traffic_.vehicles[other.slot].length + standing_gap
                        : 0;
        const bool is_in_zone = reaches_into(zone, other);
        if (is_in_zone && traffic_.vehicles[other.slot].stalled > lasting_stall)
            return false; // to push in would only block the junction for the others too
        const bool keeps_rules = ticket > reckless_ticket && !traffic_.vehicles[other.slot].is_driver();
        const bool comes_late = keeps_rules && arrives > (joins ? time_in + joining_lead : time_out + gap_margin);
        if (comes_late || (!is_in_zone && is_stuck(traffic_, other.slot))) {
            before_ = lesser(before_, ticket);
            return true;
        }
        after_ = greater(after_, ticket);
        const float distance = (joins ? zone.foe_from : zone.foe_to) - rear_of(traffic_, other);
        return pushes_ || distance < (time_in + 1) * speed || distance <= 0;
    }

    /// For a vehicle that has priority and no reservation yet.
    ON_DEVICE bool must_wait_for(const Zone& zone, const Occupant& other, float time_out) const {
        const Vehicle& foe = traffic_.vehicles[other.slot];
        const float speed = traffic_.speed[other.slot];
        const FlatLane& lane = traffic_.lanes[zone.foe];
        if (pushes_)
            return false;
        if (speed < standstill) {
            const bool is_earlier = foe.waited > me_.waited || (foe.waited == me_.waited && foe.id < me_.id);
            const bool all_stop = lane.must_stop && traffic_.lanes[first_.lane].must_stop;
            return is_earlier || (!all_stop && me_.waited < standoff_time);
        }
        return !lane.must_stop && time_for(zone.foe_from - other.front, speed, 1, lane.speed) < time_out + gap_margin;
    }

    /// At a zipper: whether the vehicle can fall in behind or before another.
    ON_DEVICE bool fits_beside(const Zone& zone, const Occupant& other, float here) const {
        const float front = other.front + zone.shift;
        if (front > here)
            return true;
        const float speed = traffic_.speed[other.slot];
        const float gap = here - me_.length - front - standing_gap - merge_time_gap * speed;
        if (gap > 1 && squared(greater(speed - speed_, 0.0F)) < 2 * merge_braking * gap)
            return true;
        const bool alternates = speed < crawl && ring_ == none; // as two queues do
        return (pushes_ || alternates) && squared(speed) < 2 * easy_braking * (zone.foe_from - other.front - 2);
    }

    /// Whether it would stand clear of the junction if all before it closed up to the next obstacle.
    ON_DEVICE bool has_room_beyond() {
        float needed = clear_ + me_.length + standing_gap + joining_;
        float going_on = 0; // m of those vehicles that hold a reservation for the next line
        Cursor at = cursor_of(me_);
        Index entry = traffic_.ahead[2 * std::size_t{slot_}];
        for (;; entry = traffic_.rearmost[at.lane]) {
            const FlatLane& lane = traffic_.lanes[at.lane];
            if (at.hop > last_hop_ && lane.has_line())
                return at.start + lane.line + going_on >= needed;
            for (; entry != none; entry = traffic_.ahead[entry]) {
                const Vehicle& other = traffic_.vehicles[entry / 2];
                const float front = at.start + traffic_.front_of(entry);
                if (front - other.length >= needed)
                    return true;
                if (other.id == me_.id)
                    continue;
                if (front > clear_ && traffic_.speed[entry / 2] < crawl)
                    return false;
                if (at.hop <= last_hop_)
                    go_after(other);
                needed += other.length + standing_gap;
                going_on +=
                    other.reservations[1].first > other.hop + last_hop_ - at.hop ? other.length + standing_gap : 0;
            }
            if (at.start + lane.length >= needed || !route_on(traffic_, me_, at))
                return true;
        }
    }

    const TrafficState& traffic_;
    Index slot_;
    Vehicle& me_;
    Cursor first_;
    float s_;
    float speed_;
    float distance_; ///< m to the line
    std::uint32_t last_hop_ = 0;
    float clear_ = 0;             ///< m of its own s at which the run ends
    float joining_ = 0;           ///< m that those from other lanes will take up beyond
    std::uint32_t after_ = 0;     ///< the last ticket of those that it must let go first
    std::uint32_t before_ = none; ///< the first of those that it would go before
    Index ring_ = none;           ///< a lane of the ring that it would enter
    bool only_merges_ = true;     ///< all zones of the run are zippers
    bool pushes_ = false;
};

} // namespace roadloom::traffic
