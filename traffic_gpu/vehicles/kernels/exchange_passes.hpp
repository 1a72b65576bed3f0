// The passes that spawn and remove vehicles, and that report them to the host.
#pragma once

#include "traffic_gpu/vehicles/kernels/driving_passes.hpp"
#include "traffic_gpu/vehicles/kernels/poses.hpp"

#include <bit>

namespace roadloom::traffic {

struct Inject {
    TrafficState traffic;
    const SpawnRequest* spawns;

    ON_DEVICE void operator()(Index i) const {
        const SpawnRequest& spawn = spawns[i];
        const Index slot = spawn.slot;
        const VehicleBuild build = build_of(spawn.kind);
        const FlatLane& lane = traffic.lanes[spawn.lane];
        Vehicle& vehicle = traffic.vehicles[slot] = Vehicle{};
        vehicle.id = spawn.id;
        vehicle.lane = spawn.lane;
        vehicle.length = spawn.length > 0 ? spawn.length : build.length;
        vehicle.kind = spawn.kind;
        vehicle.role = spawn.is_actor ? Role::actor : Role::far;
        traffic.personalities[slot] = spawn.personality;
        traffic.s[slot] = spawn.s;
        traffic.lane_end[slot] = lane.length;
        traffic.speed[slot] = lesser(spawn.personality.speed * speed_at(traffic, lane, spawn.s), build.top_speed);
        if (spawn.is_actor)
            traffic.speed[slot] = spawn.speed;
        traffic.acceleration[slot] = 0;
        traffic.distance[slot] = spawn.personality.distance;
        traffic.max_acceleration[slot] = build.acceleration;
        traffic.mark_moved(slot);
    }
};

/// A new vehicle looks around, and finds the speed that suits its place, or that it has no room. Rounds of this and
/// `ApplySpawn` pass a slow speed back along a line of new vehicles.
struct FindSpawnSpeed {
    static constexpr float leader_time_gap = 0.8F;   // s; with less, a new vehicle brakes at once
    static constexpr float follower_time_gap = 0.7F; // s; with less, the one behind does
    static constexpr float follower_reach = 400;     // m searched for that one; less misses fast ones
    static constexpr float least_stop_room = 5;      // m to a line; with less, it may enter unable to stop
    TrafficState traffic;
    const SpawnRequest* spawns;
    Decision* decisions; ///< `s` holds the speed
    std::uint32_t first_id;
    bool is_last_round;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = spawns[i].slot;
        Vehicle& me = decisions[i].vehicle = traffic.vehicles[slot];
        if (me.lane == none)
            return;
        const float s = traffic.s[slot];
        const ViewAhead view_ahead = LookAhead(traffic, slot, me, s).from(traffic.ahead[2 * std::size_t{slot}], false);
        set_target(traffic, slot, follow_target_of(view_ahead, s));
        const FollowingState<float>& now = view_ahead.now;
        const float slack = greater(now.gap - standing_gap, 0.0F);
        const float for_leader =
            lesser(slack / leader_time_gap, std::sqrt(squared(now.leader_speed) + 2 * easy_braking * slack));
        const float for_others = std::sqrt(2 * easy_braking * greater(lesser(now.stop, 3 * now.room), 0.0F));
        const float speed = decisions[i].s =
            lesser(me.is_actor() ? now.speed : lesser(now.speed, now.desired), lesser(for_leader, for_others));
        if (me.is_actor())
            return;
        if (now.gap < 0.75F * standing_gap || now.stop < least_stop_room || now.room < 0 ||
            (is_last_round && forces_braking(slot, me, speed)))
            me.lane = none;
    }

    /// Whether a vehicle that was there before would have to brake for it.
    ON_DEVICE bool forces_braking(Index slot, const Vehicle& me, float speed) const {
        bool is_in_the_way = false;
        const auto weigh = [&](const Occupant& other) {
            const float its_speed = traffic.speed[other.slot];
            const float gap = traffic.s[slot] - me.length - other.front - standing_gap - follower_time_gap * its_speed;
            if (traffic.vehicles[other.slot].id >= first_id)
                return true;
            is_in_the_way = is_in_the_way || gap < 0 || squared(greater(its_speed - speed, 0.0F)) > 2 * gap;
            return false;
        };
        Index entry = traffic.behind[2 * std::size_t{slot}];
        while (entry != none && weigh(other_at(traffic, entry, 0, 0)))
            entry = traffic.behind[entry];
        if (entry == none)
            each_before(traffic, me.lane, follower_reach, weigh);
        return is_in_the_way;
    }
};

struct ApplySpawn {
    TrafficState traffic;
    const SpawnRequest* spawns;
    const Decision* decisions;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = spawns[i].slot;
        if (traffic.vehicles[slot].lane == none)
            return;
        traffic.speed[slot] = decisions[i].s;
        traffic.vehicles[slot] = decisions[i].vehicle;
        if (traffic.vehicles[slot].lane == none)
            vacate(traffic, slot);
    }
};

struct EmptyLanes {
    TrafficState traffic;
    const Index* lanes;

    ON_DEVICE void operator()(Index i) const {
        // A shadow lies beside its vehicle's lane, and so comes and goes with it.
        for (Index entry = traffic.rearmost[lanes[i]]; entry != none; entry = traffic.ahead[entry])
            if (entry % 2 == 0)
                vacate(traffic, entry / 2);
    }
};

struct Remove {
    TrafficState traffic;
    const Index* slots;

    ON_DEVICE void operator()(Index i) const { vacate(traffic, slots[i]); }
};

/// Marks the lanes that reach into a circle. The marks start with one for no lane.
struct MarkLanes {
    const FlatLane* lanes;
    Index count;
    Index first; ///< it goes round from this one
    std::array<double, 3> centre;
    float radius;
    std::uint8_t* marks;

    ON_DEVICE void operator()(Index i) const {
        const Index index = (first + i) % count;
        const FlatLane& lane = lanes[index];
        const double apart = squared(lane.origin[0] - centre[0]) + squared(lane.origin[1] - centre[1]);
        marks[index + 1] = apart < squared(radius + lane.length + longest_vehicle) ? 1 : 0;
    }
};

struct MarkSpans {
    MarkLanes mark;
    const Span* spans;

    ON_DEVICE void operator()(Index i) const {
        for (Index lane = spans[i].first; lane < spans[i].first + spans[i].count; ++lane)
            mark(lane);
    }
};

struct IsInSight {
    const Index* listed_in;
    const std::uint8_t* marks;

    ON_DEVICE bool operator()(std::size_t slot) const {
        const Index mark = slot < driver_slots ? 0 : listed_in[2 * slot] + 1;
        return marks[mark] != 0;
    }
};

struct ComputePose {
    TrafficState traffic;
    ReportRequest request;
    const Index* slots;
    VehiclePose* poses;
    KeptPose* kept; ///< by slot, for the first ones
    Index kept_count;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = slots[i];
        const Vehicle& vehicle = traffic.vehicles[slot];
        poses[i] = {slot,
                    vehicle.id,
                    pose_of(slot),
                    traffic.speed[slot],
                    traffic.acceleration[slot],
                    traffic.personalities[slot],
                    vehicle.kind,
                    vehicle.indicator,
                    vehicle.is_changing(),
                    vehicle.is_actor(),
                    vehicle.lane,
                    traffic.s[slot]};
    }

    ON_DEVICE LanePoint<float> pose_of(Index slot) const {
        const Vehicle& vehicle = traffic.vehicles[slot];
        if (slot < kept_count && kept[slot].holds_for(vehicle, traffic.s[slot], request.eye))
            return kept[slot].moved_to(traffic.s[slot], request.eye);
        const LanePoint<float> body = body_pose(traffic, vehicle, traffic.s[slot], request.eye);
        if (slot < kept_count)
            kept[slot].renew(traffic, vehicle, traffic.s[slot], body, request.eye);
        return body;
    }
};

/// Picks the vehicles that the host moves, or is about to. It runs over the driver's slots and then the poses.
struct IsNear {
    TrafficState traffic;
    float near;
    const VehiclePose* poses;

    ON_DEVICE bool operator()(std::size_t i) const {
        if (i < driver_slots)
            return traffic.vehicles[i].lane != none;
        const VehiclePose& seen = poses[i - driver_slots];
        return squared(seen.body.place[0]) + squared(seen.body.place[1]) < squared(near) ||
               traffic.vehicles[seen.slot].role == Role::near || seen.is_actor;
    }
};

struct HandOver {
    TrafficState traffic;
    const Index* picked;
    const VehiclePose* poses;
    Handover* handovers;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = picked[i] < driver_slots ? picked[i] : poses[picked[i] - driver_slots].slot;
        Handover& handover = handovers[i] = {slot, traffic.vehicles[slot], traffic.s[slot], traffic.situation(slot)};
        if (slot < driver_slots)
            find_vehicle_ahead(handover);
    }

    ON_DEVICE void find_vehicle_ahead(Handover& driver) const {
        constexpr float furthest = 500; // m; beyond it the measures find no vehicle ahead
        Vehicle me = driver.vehicle;
        Cursor at = cursor_of(me);
        Index entry = traffic.ahead[2 * std::size_t{driver.slot}];
        while (entry == none || entry / 2 < driver_slots) {
            if (entry == none && (at.start - driver.s > furthest || !route_on(traffic, me, at)))
                return;
            entry = entry == none ? traffic.rearmost[at.lane] : traffic.ahead[entry];
        }
        const float gap = rear_of(traffic, other_at(traffic, entry, at.start, 0)) - driver.s;
        if (gap > furthest)
            return;
        driver.ahead = entry / 2;
        driver.gap_ahead = gap;
    }
};

struct ChecksumTerm {
    const float* s;
    const float* speed;
    const Index* listed_in;

    ON_DEVICE std::uint64_t operator()(std::size_t slot) const {
        const auto s_bits = std::bit_cast<std::uint32_t>(s[slot]);
        const auto speed_bits = std::bit_cast<std::uint32_t>(speed[slot]);
        const Index lane = listed_in[2 * slot];
        const std::uint64_t state =
            (std::uint64_t{s_bits} << 32 | speed_bits) + std::uint64_t{lane} * 0x9e3779b97f4a7c15;
        return lane == none ? 0 : state * (2 * slot + 1);
    }
};

} // namespace roadloom::traffic
