// All that a pass may read and write: pointers into the device's arrays.
#pragma once

#include "base/key.hpp"
#include "traffic_gpu/vehicles/kernels/following.hpp"
#include "traffic_gpu/vehicles/kernels/lanes.hpp"
#include "traffic_gpu/vehicles/kernels/vehicle.hpp"

namespace roadloom::traffic {

/// What holds for all vehicles in one step.
struct StepContext {
    std::uint32_t step = 0;
    double time = 0; ///< s
    float dt = 0;    ///< s
    Key key;
    Following following;
    FixedList<Index, 12> drivers_way; ///< the lanes that the automatic driver takes at the next forks
    std::array<double, 3> eye{};      ///< m, in the world
    float view = far_away;            ///< m from the eye, in plan, beyond which nothing is seen
};

/// s between two decisions of a vehicle, which meanwhile follows the leader that it has picked. Less costs time in
/// proportion; more delays reactions, and stretches all that is counted in decisions.
inline constexpr float deciding_time = 0.3F;

/// Labels of random draws. Two uses of one label would draw the same number.
inline constexpr std::uint32_t draws_per_fork = 8; ///< forks take the labels from 0
inline constexpr std::uint32_t reroute_draw = 100;
inline constexpr std::uint32_t overtaking_draw = 101;

ON_DEVICE Index steps_to_decide(float dt) {
    return greater<Index>(1, static_cast<Index>(deciding_time / dt + 0.01F));
}

struct TrafficState : LaneArrays {
    StepContext context;

    // By slot.
    Vehicle* vehicles;
    Personality* personalities;
    float* s;        ///< m
    float* lane_end; ///< m, the length of its lane
    float* speed;    ///< m/s
    float* acceleration;
    float* travel; ///< m in this step
    float* gap;    ///< m
    Index* leader; ///< a slot; its own where there is none
    float* stop;   ///< m of s
    float* room;   ///< m of s
    float* desired;
    float* distance; ///< Personality::distance
    float* max_acceleration;

    // Each lane has a list of entries, from the rear to the front. Entry 2 * slot is in the vehicle's lane, and the
    // next one in its shadow.
    Index* ahead;
    Index* behind;
    Index* listed_in;
    std::uint8_t* has_moved; ///< it is to be listed anew
    Index* rearmost;         ///< by lane
    Index* foremost;

    /// The s of an entry in the lane that it is listed in.
    ON_DEVICE float front_of(Index entry) const {
        const Index slot = entry / 2;
        return entry % 2 == 0 ? s[slot] : s[slot] * lanes[vehicles[slot].shadow].length / lane_end[slot];
    }

    ON_DEVICE FollowingState<float> situation(std::size_t slot) const {
        return {speed[slot],          desired[slot],        gap[slot],      speed[static_cast<int>(leader[slot])],
                stop[slot] - s[slot], room[slot] - s[slot], distance[slot], max_acceleration[slot]};
    }

    /// Uniform in [0, 1), and new in every step.
    ON_DEVICE float draw(const Vehicle& vehicle, std::uint32_t label) const {
        const Key key = context.key.with(std::uint64_t{vehicle.id} << 32 | context.step).with(label);
        return static_cast<float>(key.bits() >> 40) * 0x1p-24F;
    }

    ON_DEVICE void mark_moved(Index slot) const { has_moved[2 * std::size_t{slot}] = has_moved[2 * slot + 1] = 1; }
};

} // namespace roadloom::traffic
