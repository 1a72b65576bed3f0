// The passes of a step. None reads what another thread of the same pass writes.
#pragma once

#include "traffic_gpu/vehicles/kernels/engine.hpp"
#include "traffic_gpu/vehicles/kernels/lane_change.hpp"

namespace roadloom::traffic {

ON_DEVICE Bearings bearings_of(const Outlook& outlook, float s) {
    const Situation<float>& now = outlook.now;
    return {greater(now.desired, 0.5F), outlook.leader, now.gap, s + now.stop, s + now.room};
}

ON_DEVICE void adopt(const Scene& scene, Index slot, const Bearings& bearings) {
    scene.desired[slot] = bearings.desired;
    scene.leader[slot] = bearings.leader;
    scene.gap[slot] = bearings.gap;
    scene.stop[slot] = bearings.stop;
    scene.room[slot] = bearings.room;
}

ON_DEVICE void vacate(const Scene& scene, Index slot) {
    scene.vehicles[slot].lane = scene.vehicles[slot].shadow = none;
    scene.lane_end[slot] = INFINITY;
    scene.mark_moved(slot);
}

/// The slots that decide in one step: the driver's always, and the others in turn, in runs that share cache lines.
struct Rota {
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

/// Route choice and behaviour. What others may see of it goes into `decisions`.
struct Decide {
    static constexpr Index least_share = 32;

    Scene scene;
    Rota rota;
    Decision* decisions;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = rota.slot_of(i);
        if (slot == none || scene.vehicles[slot].lane == none)
            return;
        Decision& decision = decisions[i] = {scene.vehicles[slot], scene.s[slot]};
        Vehicle& me = decision.vehicle;
        if (me.is_driver() || (me.is_actor() && me.passes[1].last < me.hop))
            me.forget_choices();
        if (!me.is_driver() || scene.moment.step % rota.turns == 0)
            count_standing(me, scene.speed[slot] < standstill);
        if (me.is_changing())
            finish_change(me, decision.s);
        Outlook outlook = LookAhead(scene, slot, me, decision.s).from(scene.ahead[2 * std::size_t{slot}], true);
        if (scene.speed[slot] < standstill && me.passes[1].last >= me.hop)
            review_turn(scene, slot, me, outlook.now);
        const bool leaves = outlook.is_stranded && me.role == Role::far && is_out_of_view(me, decision.s);
        // All who decide in one step look to the same side, so no two take the same gap.
        const std::uint32_t round = scene.moment.step / rota.turns;
        if (me.is_actor())
            LaneChange(scene, slot, static_cast<int>(round % 2)).obey(decision, outlook);
        else if (!me.is_driver())
            LaneChange(scene, slot, static_cast<int>(round % 2))
                .consider(decision, outlook, outlook.merging || (round / 2 + me.id) % 3 == 0);
        if (me.is_changing()) {
            me.indicator = static_cast<std::int8_t>(me.shift > 0 ? -1 : 1);
            outlook.now.desired = lesser(outlook.now.desired, greater(me.change_length / 2.5F, outlook.now.speed));
        }
        decision.bearings = bearings_of(outlook, decision.s);
        decision.leaves = leaves;
    }

    ON_DEVICE bool is_out_of_view(const Vehicle& me, float s) const {
        const LanePoint<float> front = lane_point(scene, me.lane, s, scene.moment.eye);
        return squared(front.place[0]) + squared(front.place[1]) > squared(scene.moment.view + me.length);
    }

#ifndef __CUDACC__
    /// A CPU spends most of this pass waiting for memory. So it fetches ahead, in stages, what later vehicles need.
    void prefetch(Index i, Index last) const {
        const auto lane_of = [&](Index later) {
            const Index slot = later < last ? rota.slot_of(later) : none;
            return std::pair(slot, slot == none ? none : scene.listed_in[2 * std::size_t{slot}]);
        };
        const auto fetch_lane = [&](Index lane) {
            fetch_ahead(&scene.lanes[lane]);
            fetch_ahead(&scene.lanes[lane].previous);
            fetch_ahead(&scene.rearmost[lane]);
        };
        if (const auto [slot, lane] = lane_of(i + 8); lane != none) {
            fetch_lane(lane);
            fetch_ahead(&scene.vehicles[slot]);
            fetch_ahead(&scene.vehicles[slot].shift);
            const Index leader = scene.leader[slot];
            fetch_ahead(&scene.vehicles[leader]);
            fetch_ahead(&scene.s[leader]);
        }
        if (const auto [slot, lane] = lane_of(i + 4); lane != none && scene.lane_end[slot] - scene.s[slot] < 120)
            for (const Index next : scene.lanes[lane].next)
                fetch_lane(next);
        if (const auto [slot, lane] = lane_of(i + 2); lane != none)
            if (const FlatLane* met = next_with_zones(slot))
                for (Index zone = 0; zone < met->zones; zone += 2)
                    fetch_ahead(&scene.zones[met->first_zone + zone]);
        if (const auto [slot, lane] = lane_of(i + 1); lane != none)
            if (const FlatLane* met = next_with_zones(slot))
                for (Index zone = 0; zone < met->zones; ++zone)
                    fetch_lane(scene.zones[met->first_zone + zone].foe);
    }

    const FlatLane* next_with_zones(Index slot) const {
        Cursor at = cursor_of(scene.vehicles[slot]);
        const bool is_near = scene.lanes[at.lane].zones > 0 ||
                             (scene.lane_end[slot] - scene.s[slot] < 80 && walk_on(scene, scene.vehicles[slot], at));
        return is_near && scene.lanes[at.lane].zones > 0 ? &scene.lanes[at.lane] : nullptr;
    }
#endif

    ON_DEVICE static void count_standing(Vehicle& me, bool stands) {
        me.stalled = static_cast<std::uint8_t>(stands ? lesser(me.stalled + 1, 255) : 0);
        me.queued = static_cast<std::uint8_t>(lesser(me.queued + (stands ? 1 : 0), 255));
    }

    ON_DEVICE static void finish_change(Vehicle& me, float s) {
        const float left = me.change_end - (s - me.length);
        if (left < 0.15F * me.change_length)
            me.shadow = none;
        if (left <= 0)
            me.shift = 0;
    }
};

struct Commit {
    Scene scene;
    Rota rota;
    const Decision* decisions;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = rota.slot_of(i);
        if (slot == none || scene.vehicles[slot].lane == none)
            return;
        if (decisions[i].leaves) // it would stand at a road's end for ever, and in time come into view there
            return vacate(scene, slot);
        const Vehicle& decided = decisions[i].vehicle;
        if (decided.lane != scene.vehicles[slot].lane || decided.shadow != scene.vehicles[slot].shadow) {
            scene.mark_moved(slot);
            scene.s[slot] = decisions[i].s;
            scene.lane_end[slot] = scene.lanes[decided.lane].length;
        }
        scene.vehicles[slot] = decided;
        adopt(scene, slot, decisions[i].bearings);
    }
};

struct Accelerate {
    Scene scene;

    ON_DEVICE void operator()(std::size_t slot) const {
        const float dt = scene.moment.dt;
        const float chosen = acceleration(scene.situation(slot), scene.moment.following, dt);
        scene.acceleration[slot] = chosen;
        scene.travel[slot] = (scene.speed[slot] + chosen * dt / 2) * dt;
    }
};

/// Puts the host's motion in place of the device's own.
struct Steer {
    Scene scene;
    const Steered* steered;

    ON_DEVICE void operator()(Index i) const {
        const Steered& order = steered[i];
        scene.vehicles[order.slot].role = order.role;
        scene.vehicles[order.slot].cue = order.cue;
        scene.speed[order.slot] = order.speed;
        scene.acceleration[order.slot] = order.acceleration;
        scene.travel[order.slot] = order.travel;
    }
};

struct Move {
    Scene scene;

    ON_DEVICE void operator()(std::size_t slot) const {
        scene.gap[slot] += scene.travel[static_cast<int>(scene.leader[slot])] - scene.travel[slot];
        scene.s[slot] += scene.travel[slot];
        scene.speed[slot] = greater(scene.speed[slot] + scene.acceleration[slot] * scene.moment.dt, 0.0F);
    }
};

struct IsPastLane {
    const float* s;
    const float* lane_end;

    ON_DEVICE bool operator()(std::size_t slot) const { return s[slot] > lane_end[slot]; }
};

/// Takes vehicles into their next lanes. At a lane's end with none, which lies out of view, they leave.
struct Advance {
    Scene scene;
    const Index* slots;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = slots[i];
        Vehicle& vehicle = scene.vehicles[slot];
        while (!vehicle.is_driver() && scene.s[slot] > scene.lane_end[slot]) {
            if (!enter_next_lane(scene, vehicle))
                return vacate(scene, slot);
            for (float* place : {scene.s, scene.stop, scene.room})
                place[slot] -= scene.lane_end[slot];
            scene.lane_end[slot] = scene.lanes[vehicle.lane].length;
            scene.mark_moved(slot);
        }
    }
};

/// The driver keeps their passes for as long as they go from lane to lane as was expected.
struct PlaceDriver {
    Scene scene;
    std::array<Presence, driver_slots> presences;

    ON_DEVICE void operator()(Index slot) const {
        const Presence& presence = presences[slot];
        Vehicle& vehicle = scene.vehicles[slot];
        if (presence.lane == none) {
            if (vehicle.lane != none)
                vacate(scene, slot);
            return;
        }
        if (vehicle.lane != none && scene.lanes[presence.lane].previous.count > 0 &&
            scene.lanes[vehicle.lane].previous == scene.lanes[presence.lane].previous)
            vehicle.lane = presence.lane; // a human takes another way across the junction than it seemed
        float passed = 0;
        for (int hops = 0; hops < 8 && vehicle.lane != presence.lane && vehicle.lane != none; ++hops) {
            passed += scene.lanes[vehicle.lane].length;
            if (!enter_next_lane(scene, vehicle))
                break;
        }
        const float moved = presence.s + passed - scene.s[slot];
        if (vehicle.lane == presence.lane && std::abs(moved) < 10) {
            scene.gap[slot] -= moved;
            scene.stop[slot] -= passed;
            scene.room[slot] -= passed;
        } else {
            vehicle = Vehicle{};
            vehicle.lane = presence.lane;
            vehicle.length = build_of(vehicle.kind).length;
            scene.leader[slot] = slot;
            scene.gap[slot] = scene.stop[slot] = scene.room[slot] = far_away;
        }
        vehicle.role = presence.role;
        scene.s[slot] = presence.s;
        scene.speed[slot] = presence.speed;
        scene.power[slot] = build_of(vehicle.kind).acceleration;
        scene.lane_end[slot] = scene.lanes[vehicle.lane].length;
        scene.mark_moved(slot);
    }
};

/// The driver's slots move at the driver's speed, and are then placed exactly.
struct CoastDriver {
    Scene scene;
    std::array<Presence, driver_slots> presences;

    ON_DEVICE void operator()(Index slot) const {
        scene.acceleration[slot] = 0;
        scene.travel[slot] = presences[slot].speed * scene.moment.dt;
    }
};

} // namespace roadloom::traffic
