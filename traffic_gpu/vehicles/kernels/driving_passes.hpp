// The passes of a step. None reads what another thread of the same pass writes.
#pragma once

#include "traffic_gpu/vehicles/kernels/engine.hpp"
#include "traffic_gpu/vehicles/kernels/lane_change.hpp"

namespace roadloom::traffic {

ON_DEVICE FollowTarget follow_target_of(const ViewAhead& view_ahead, float s) {
    const FollowingState<float>& now = view_ahead.now;
    return {greater(now.desired, 0.5F), view_ahead.leader, now.gap, s + now.stop, s + now.room};
}

ON_DEVICE void set_target(const TrafficState& traffic, Index slot, const FollowTarget& follow_target) {
    traffic.desired[slot] = follow_target.desired;
    traffic.leader[slot] = follow_target.leader;
    traffic.gap[slot] = follow_target.gap;
    traffic.stop[slot] = follow_target.stop;
    traffic.room[slot] = follow_target.room;
}

ON_DEVICE void vacate(const TrafficState& traffic, Index slot) {
    traffic.vehicles[slot].lane = traffic.vehicles[slot].shadow = none;
    traffic.lane_end[slot] = INFINITY;
    traffic.mark_moved(slot);
}

/// The slots that decide in one step: the driver's always, and the others in turn, in runs that share cache lines.
struct Schedule {
    static constexpr Index run = 16;

    Index slots;
    Index turns;
    Index turn;

    ON_DEVICE Index size() const { return driver_slots + (slots / (run * turns) + 1) * run; }
    ON_DEVICE Index slot_of(Index i) const {
        if (i < driver_slots)
            return i;
        const Index slot = driver_slots + ((i - driver_slots) / run * turns + turn) * run + (i - driver_slots) % run;
        return slot < slots ? slot : +none;
    }
};

/// Chooses route, leader, right of way and lane. It writes to `decisions`, so all decide from the same state.
struct Decide {
    static constexpr Index least_share = 32;
    static constexpr std::uint32_t change_rounds = 3; // pairs of decisions per free lane change; 1 costs time
    static constexpr float fastest_change = 2.5F;     // s that a change takes at least; less lets it swerve
    static constexpr float shadow_share = 0.15F;      // of a change, left when it frees the old lane; more grazes

    TrafficState traffic;
    Schedule schedule;
    Decision* decisions;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = schedule.slot_of(i);
        if (slot == none || traffic.vehicles[slot].lane == none)
            return;
        Decision& decision = decisions[i] = {traffic.vehicles[slot], traffic.s[slot]};
        Vehicle& me = decision.vehicle;
        if (me.is_driver() || (me.is_actor() && me.reservations[1].last < me.hop))
            me.forget_choices();
        if (!me.is_driver() || traffic.context.step % schedule.turns == 0)
            count_standing(me, traffic.speed[slot] < standstill);
        if (me.is_changing())
            finish_change(me, decision.s);
        ViewAhead view_ahead =
            LookAhead(traffic, slot, me, decision.s).from(traffic.ahead[2 * std::size_t{slot}], true);
        if (traffic.speed[slot] < standstill && me.reservations[1].last >= me.hop)
            review_turn(traffic, slot, me, view_ahead.now);
        const bool leaves = view_ahead.is_stranded && me.role == Role::far && is_out_of_view(me, decision.s);
        // All who decide in one step look to the same side, so no two take the same gap.
        const std::uint32_t round = traffic.context.step / schedule.turns;
        if (me.is_actor())
            LaneChange(traffic, slot, static_cast<int>(round % 2)).obey(decision, view_ahead);
        else if (!me.is_driver())
            LaneChange(traffic, slot, static_cast<int>(round % 2))
                .consider(decision, view_ahead, view_ahead.merging || (round / 2 + me.id) % change_rounds == 0);
        if (me.is_changing()) {
            me.indicator = static_cast<std::int8_t>(me.shift > 0 ? -1 : 1);
            view_ahead.now.desired =
                lesser(view_ahead.now.desired, greater(me.change_length / fastest_change, view_ahead.now.speed));
        }
        decision.follow_target = follow_target_of(view_ahead, decision.s);
        decision.leaves = leaves;
    }

    ON_DEVICE bool is_out_of_view(const Vehicle& me, float s) const {
        const LanePoint<float> front = lane_point(traffic, me.lane, s, traffic.context.eye);
        return squared(front.place[0]) + squared(front.place[1]) > squared(traffic.context.view + me.length);
    }

#ifndef __CUDACC__
    /// A CPU spends most of this pass waiting for memory. So it fetches ahead, in stages, what later vehicles need.
    void prefetch(Index i, Index last) const {
        const auto lane_of = [&](Index later) {
            const Index slot = later < last ? schedule.slot_of(later) : none;
            return std::pair(slot, slot == none ? none : traffic.listed_in[2 * std::size_t{slot}]);
        };
        const auto fetch_lane = [&](Index lane) {
            fetch_ahead(&traffic.lanes[lane]);
            fetch_ahead(&traffic.lanes[lane].previous);
            fetch_ahead(&traffic.rearmost[lane]);
        };
        if (const auto [slot, lane] = lane_of(i + 8); lane != none) {
            fetch_lane(lane);
            fetch_ahead(&traffic.vehicles[slot]);
            fetch_ahead(&traffic.vehicles[slot].shift);
            const Index leader = traffic.leader[slot];
            fetch_ahead(&traffic.vehicles[leader]);
            fetch_ahead(&traffic.s[leader]);
        }
        if (const auto [slot, lane] = lane_of(i + 4); lane != none && traffic.lane_end[slot] - traffic.s[slot] < 120)
            for (const Index next : traffic.lanes[lane].next)
                fetch_lane(next);
        if (const auto [slot, lane] = lane_of(i + 2); lane != none)
            if (const FlatLane* met = next_with_zones(slot))
                for (Index zone = 0; zone < met->zones; zone += 2)
                    fetch_ahead(&traffic.zones[met->first_zone + zone]);
        if (const auto [slot, lane] = lane_of(i + 1); lane != none)
            if (const FlatLane* met = next_with_zones(slot))
                for (Index zone = 0; zone < met->zones; ++zone)
                    fetch_lane(traffic.zones[met->first_zone + zone].foe);
    }

    const FlatLane* next_with_zones(Index slot) const {
        Cursor at = cursor_of(traffic.vehicles[slot]);
        const bool is_near = traffic.lanes[at.lane].zones > 0 || (traffic.lane_end[slot] - traffic.s[slot] < 80 &&
                                                                  walk_on(traffic, traffic.vehicles[slot], at));
        return is_near && traffic.lanes[at.lane].zones > 0 ? &traffic.lanes[at.lane] : nullptr;
    }
#endif

    ON_DEVICE static void count_standing(Vehicle& me, bool stands) {
        me.stalled = static_cast<std::uint8_t>(stands ? lesser(me.stalled + 1, 255) : 0);
        me.queued = static_cast<std::uint8_t>(lesser(me.queued + (stands ? 1 : 0), 255));
    }

    ON_DEVICE static void finish_change(Vehicle& me, float s) {
        const float left = me.change_end - (s - me.length);
        if (left < shadow_share * me.change_length)
            me.shadow = none;
        if (left <= 0)
            me.shift = 0;
    }
};

/// Applies the decisions, once all are made.
struct Commit {
    TrafficState traffic;
    Schedule schedule;
    const Decision* decisions;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = schedule.slot_of(i);
        if (slot == none || traffic.vehicles[slot].lane == none)
            return;
        if (decisions[i].leaves) // it would stand at a road's end for ever, and in time come into view there
            return vacate(traffic, slot);
        const Vehicle& decided = decisions[i].vehicle;
        if (decided.lane != traffic.vehicles[slot].lane || decided.shadow != traffic.vehicles[slot].shadow) {
            traffic.mark_moved(slot);
            traffic.s[slot] = decisions[i].s;
            traffic.lane_end[slot] = traffic.lanes[decided.lane].length;
        }
        traffic.vehicles[slot] = decided;
        set_target(traffic, slot, decisions[i].follow_target);
    }
};

struct Accelerate {
    TrafficState traffic;

    ON_DEVICE void operator()(std::size_t slot) const {
        const float dt = traffic.context.dt;
        const float chosen = acceleration(traffic.situation(slot), traffic.context.following, dt);
        traffic.acceleration[slot] = chosen;
        traffic.travel[slot] = (traffic.speed[slot] + chosen * dt / 2) * dt;
    }
};

/// Overrides the motion of the vehicles that the host moves: near ones and actors.
struct Steer {
    TrafficState traffic;
    const HostMotion* steered;

    ON_DEVICE void operator()(Index i) const {
        const HostMotion& motion = steered[i];
        traffic.vehicles[motion.slot].role = motion.role;
        traffic.vehicles[motion.slot].manoeuvre = motion.manoeuvre;
        traffic.speed[motion.slot] = motion.speed;
        traffic.acceleration[motion.slot] = motion.acceleration;
        traffic.travel[motion.slot] = motion.travel;
    }
};

struct Move {
    TrafficState traffic;

    ON_DEVICE void operator()(std::size_t slot) const {
        traffic.gap[slot] += traffic.travel[static_cast<int>(traffic.leader[slot])] - traffic.travel[slot];
        traffic.s[slot] += traffic.travel[slot];
        traffic.speed[slot] = greater(traffic.speed[slot] + traffic.acceleration[slot] * traffic.context.dt, 0.0F);
    }
};

struct IsPastLane {
    const float* s;
    const float* lane_end;

    ON_DEVICE bool operator()(std::size_t slot) const { return s[slot] > lane_end[slot]; }
};

/// Takes vehicles into their next lanes. At a lane's end with none, which lies out of view, they leave.
struct Advance {
    TrafficState traffic;
    const Index* slots;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = slots[i];
        Vehicle& vehicle = traffic.vehicles[slot];
        while (!vehicle.is_driver() && traffic.s[slot] > traffic.lane_end[slot]) {
            if (!enter_next_lane(traffic, vehicle))
                return vacate(traffic, slot);
            for (float* place : {traffic.s, traffic.stop, traffic.room})
                place[slot] -= traffic.lane_end[slot];
            traffic.lane_end[slot] = traffic.lanes[vehicle.lane].length;
            traffic.mark_moved(slot);
        }
    }
};

/// Puts the driver's slots where the car is. They keep their reservations while the car takes the expected lanes.
struct PlaceDriver {
    static constexpr int most_skipped = 8;      // lanes in one step; with fewer, short lanes cost a reservation
    static constexpr float longest_jump = 10;   // m in one step; more keeps the reservations of one who was moved
    static constexpr int longest_courtesy = 33; // decisions that others wait for a human to merge, who may have parked
    TrafficState traffic;
    std::array<DriverSlot, driver_slots> places;

    ON_DEVICE void operator()(Index slot) const {
        const DriverSlot& place = places[slot];
        Vehicle& vehicle = traffic.vehicles[slot];
        if (place.lane == none) {
            if (vehicle.lane != none)
                vacate(traffic, slot);
            return;
        }
        if (vehicle.lane != none && traffic.lanes[place.lane].previous.count > 0 &&
            traffic.lanes[vehicle.lane].previous == traffic.lanes[place.lane].previous)
            vehicle.lane = place.lane; // a human takes another way across the junction than it seemed
        float passed = 0;
        for (int hops = 0; hops < most_skipped && vehicle.lane != place.lane && vehicle.lane != none; ++hops) {
            passed += traffic.lanes[vehicle.lane].length;
            if (!enter_next_lane(traffic, vehicle))
                break;
        }
        const float moved = place.s + passed - traffic.s[slot];
        if (vehicle.lane == place.lane && std::abs(moved) < longest_jump) {
            traffic.gap[slot] -= moved;
            traffic.stop[slot] -= passed;
            traffic.room[slot] -= passed;
        } else {
            vehicle = Vehicle{};
            vehicle.lane = place.lane;
            vehicle.length = build_of(vehicle.kind).length;
            traffic.leader[slot] = slot;
            traffic.gap[slot] = traffic.stop[slot] = traffic.room[slot] = far_away;
        }
        vehicle.role = place.role;
        vehicle.merge_side =
            place.role == Role::human && vehicle.stalled > longest_courtesy ? std::int8_t{-1} : place.merge_side;
        traffic.s[slot] = place.s;
        traffic.speed[slot] = place.speed;
        traffic.max_acceleration[slot] = build_of(vehicle.kind).acceleration;
        traffic.lane_end[slot] = traffic.lanes[vehicle.lane].length;
        traffic.mark_moved(slot);
    }
};

/// The driver's slots move at the driver's speed, and are then placed exactly.
struct CoastDriver {
    TrafficState traffic;
    std::array<DriverSlot, driver_slots> places;

    ON_DEVICE void operator()(Index slot) const {
        traffic.acceleration[slot] = 0;
        traffic.travel[slot] = places[slot].speed * traffic.context.dt;
    }
};

} // namespace roadloom::traffic
