// The passes by which vehicles enter and leave, and by which the host learns of them.
#pragma once

#include "traffic_gpu/vehicles/kernels/driving_passes.hpp"
#include "traffic_gpu/vehicles/kernels/poses.hpp"

#include <cstring>

namespace roadloom::traffic {

struct Inject {
    Scene scene;
    const Newcomer* newcomers;

    ON_DEVICE void operator()(Index i) const {
        const Newcomer& newcomer = newcomers[i];
        const Index slot = newcomer.slot;
        const VehicleBuild build = build_of(newcomer.kind);
        const FlatLane& lane = scene.lanes[newcomer.lane];
        Vehicle& vehicle = scene.vehicles[slot] = Vehicle{};
        vehicle.id = newcomer.id;
        vehicle.lane = newcomer.lane;
        vehicle.length = build.length;
        vehicle.kind = newcomer.kind;
        vehicle.role = newcomer.is_actor ? Role::actor : Role::far;
        scene.personalities[slot] = newcomer.personality;
        scene.s[slot] = newcomer.s;
        scene.lane_end[slot] = lane.length;
        scene.speed[slot] = lesser(newcomer.personality.speed * speed_at(scene, lane, newcomer.s), build.top_speed);
        if (newcomer.is_actor)
            scene.speed[slot] = newcomer.speed;
        scene.acceleration[slot] = 0;
        scene.distance[slot] = newcomer.personality.distance;
        scene.power[slot] = build.acceleration;
        scene.mark_moved(slot);
    }
};

/// A newcomer looks around, and finds the speed that suits its place, or that it has no room. Rounds of this and
/// `Settle` pass a slow speed back along a line of newcomers.
struct FindFooting {
    Scene scene;
    const Newcomer* newcomers;
    Decision* decisions; ///< `s` holds the speed
    std::uint32_t first_id;
    bool is_last_round;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = newcomers[i].slot;
        Vehicle& me = decisions[i].vehicle = scene.vehicles[slot];
        if (me.lane == none)
            return;
        const float s = scene.s[slot];
        const Outlook outlook = LookAhead(scene, slot, me, s).from(scene.ahead[2 * std::size_t{slot}], false);
        adopt(scene, slot, bearings_of(outlook, s));
        const Situation<float>& now = outlook.now;
        const float slack = greater(now.gap - standing_gap, 0.0F);
        const float for_leader = lesser(slack / 0.8F, std::sqrt(squared(now.leader_speed) + 2 * easy_braking * slack));
        const float for_others = std::sqrt(2 * easy_braking * greater(lesser(now.stop, 3 * now.room), 0.0F));
        const float speed = decisions[i].s =
            lesser(me.is_actor() ? now.speed : lesser(now.speed, now.desired), lesser(for_leader, for_others));
        if (me.is_actor())
            return;
        if (now.gap < 0.75F * standing_gap || now.stop < 5 || now.room < 0 ||
            (is_last_round && hinders(slot, me, speed)))
            me.lane = none;
    }

    /// Whether a vehicle that was there before would have to brake for it.
    ON_DEVICE bool hinders(Index slot, const Vehicle& me, float speed) const {
        bool is_in_the_way = false;
        const auto weigh = [&](const Other& other) {
            const float its_speed = scene.speed[other.slot];
            const float gap = scene.s[slot] - me.length - other.front - standing_gap - 0.7F * its_speed;
            if (scene.vehicles[other.slot].id >= first_id)
                return true;
            is_in_the_way = is_in_the_way || gap < 0 || squared(greater(its_speed - speed, 0.0F)) > 2 * gap;
            return false;
        };
        Index entry = scene.behind[2 * std::size_t{slot}];
        while (entry != none && weigh(other_at(scene, entry, 0, 0)))
            entry = scene.behind[entry];
        if (entry == none)
            each_before(scene, me.lane, 400, weigh);
        return is_in_the_way;
    }
};

struct Settle {
    Scene scene;
    const Newcomer* newcomers;
    const Decision* decisions;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = newcomers[i].slot;
        if (scene.vehicles[slot].lane == none)
            return;
        scene.speed[slot] = decisions[i].s;
        scene.vehicles[slot] = decisions[i].vehicle;
        if (scene.vehicles[slot].lane == none)
            vacate(scene, slot);
    }
};

struct EmptyLanes {
    Scene scene;
    const Index* lanes;

    ON_DEVICE void operator()(Index i) const {
        // A shadow lies beside its vehicle's lane, and so comes and goes with it.
        for (Index entry = scene.rearmost[lanes[i]]; entry != none; entry = scene.ahead[entry])
            if (entry % 2 == 0)
                vacate(scene, entry / 2);
    }
};

struct Remove {
    Scene scene;
    const Index* slots;

    ON_DEVICE void operator()(Index i) const { vacate(scene, slots[i]); }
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

struct Sight {
    Scene scene;
    Interest interest;
    const Index* slots;
    Sighting* sightings;
    KeptPose* kept; ///< by slot, for the first ones
    Index kept_count;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = slots[i];
        const Vehicle& vehicle = scene.vehicles[slot];
        sightings[i] = {slot,
                        vehicle.id,
                        pose_of(slot),
                        scene.speed[slot],
                        scene.acceleration[slot],
                        scene.personalities[slot],
                        vehicle.kind,
                        vehicle.indicator,
                        vehicle.is_changing(),
                        vehicle.is_actor(),
                        vehicle.lane,
                        scene.s[slot]};
    }

    ON_DEVICE LanePoint<float> pose_of(Index slot) const {
        const Vehicle& vehicle = scene.vehicles[slot];
        if (slot < kept_count && kept[slot].holds_for(vehicle, scene.s[slot], interest.eye))
            return kept[slot].moved_to(scene.s[slot], interest.eye);
        const LanePoint<float> body = body_pose(scene, vehicle, scene.s[slot], interest.eye);
        if (slot < kept_count)
            kept[slot].renew(scene, vehicle, scene.s[slot], body, interest.eye);
        return body;
    }
};

/// Over the driver's slots and then the sightings: those that the host moves, or is about to.
struct IsNear {
    Scene scene;
    float near;
    const Sighting* sightings;

    ON_DEVICE bool operator()(std::size_t i) const {
        if (i < driver_slots)
            return scene.vehicles[i].lane != none;
        const Sighting& seen = sightings[i - driver_slots];
        return squared(seen.body.place[0]) + squared(seen.body.place[1]) < squared(near) ||
               scene.vehicles[seen.slot].role == Role::near || seen.is_actor;
    }
};

struct HandOver {
    Scene scene;
    const Index* picked;
    const Sighting* sightings;
    Handover* handovers;

    ON_DEVICE void operator()(Index i) const {
        const Index slot = picked[i] < driver_slots ? picked[i] : sightings[picked[i] - driver_slots].slot;
        Handover& handover = handovers[i] = {slot, scene.vehicles[slot], scene.s[slot], scene.situation(slot)};
        if (slot < driver_slots)
            find_vehicle_ahead(handover);
    }

    ON_DEVICE void find_vehicle_ahead(Handover& driver) const {
        constexpr float furthest = 500; // m
        Vehicle me = driver.vehicle;
        Cursor at = cursor_of(me);
        Index entry = scene.ahead[2 * std::size_t{driver.slot}];
        while (entry == none || entry / 2 < driver_slots) {
            if (entry == none && (at.start - driver.s > furthest || !route_on(scene, me, at)))
                return;
            entry = entry == none ? scene.rearmost[at.lane] : scene.ahead[entry];
        }
        const float gap = rear_of(scene, other_at(scene, entry, at.start, 0)) - driver.s;
        if (gap > furthest)
            return;
        driver.ahead = entry / 2;
        driver.gap_ahead = gap;
    }
};

struct Fingerprint {
    const float* s;
    const float* speed;
    const Index* listed_in;

    ON_DEVICE std::uint64_t operator()(std::size_t slot) const {
        std::uint32_t s_bits = 0;
        std::uint32_t speed_bits = 0;
        std::memcpy(&s_bits, s + slot, sizeof s_bits);
        std::memcpy(&speed_bits, speed + slot, sizeof speed_bits);
        const Index lane = listed_in[2 * slot];
        const std::uint64_t state =
            (std::uint64_t{s_bits} << 32 | speed_bits) + std::uint64_t{lane} * 0x9e3779b97f4a7c15;
        return lane == none ? 0 : state * (2 * slot + 1);
    }
};

} // namespace roadloom::traffic
