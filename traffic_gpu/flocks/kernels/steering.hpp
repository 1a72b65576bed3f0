// How a boid moves, given the sums over its neighbours.
#pragma once

#include "base/key.hpp"
#include "traffic_gpu/flocks/kernels/senses.hpp"

namespace roadloom::traffic {

/// A boid's random draws, which hold for Species::spell.
struct Wander {
    Float3 direction; ///< each within [-1, 1]
    bool rests = false;
};

ON_DEVICE Wander wander_of(std::uint32_t id, const Species& kind, double time) {
    const double head_start = (id * 40503U & 0xffffU) * 0x1p-16; // so that no two change their minds together
    const auto spell = static_cast<std::uint64_t>(static_cast<std::int64_t>(time / kind.spell + head_start));
    const std::uint64_t bits = Key(spell << 32 | id).bits();
    const auto unit = [bits](int part) {
        return static_cast<float>(static_cast<int>(bits >> 16 * part & 0xffff)) * 0x1p-16F;
    };
    return {{2 * unit(0) - 1, 2 * unit(1) - 1, 2 * unit(2) - 1}, unit(3) < kind.rest};
}

/// The push away from obstacles and the home's borders.
struct Avoidance {
    Float3 away;            ///< m/s^2
    bool may_touch = false; ///< an obstacle or its home's border, in this step
};

ON_DEVICE Avoidance avoidance_at(const FlockState& state, Float3 at, const Species& kind, const Home& home) {
    const float margin = kind.body + greater(kind.berth, kind.most_speed * state.dt); // m
    const auto urge = [&](float room) {
        return room < kind.berth ? kind.avoidance * lesser(1 - room / kind.berth, 1.0F) : 0;
    };
    const Clearance border = home.range.clearance(at);
    Avoidance found{-urge(-border.distance) * border.outward, -border.distance < margin};
    constexpr float height_scale = 4;   // it needs this much less room to climb; at 1 flocks fly in a sheet
    constexpr float climb_share = 0.5F; // of its avoidance; with more, birds bounce off floor and ceiling
    found.away.z =
        climb_share * (urge(height_scale * (at.z - home.floor)) - urge(height_scale * (home.ceiling - at.z)));
    for (Index i = 0; i < home.obstacles; ++i) {
        const Obstacle& obstacle = state.obstacles[home.first_obstacle + i];
        if (!obstacle.box.is_near(at, margin) || at.z > obstacle.top + margin)
            continue;
        const Clearance room = obstacle.box.clearance(at);
        found = {found.away + urge(room.distance - kind.body) * room.outward, true};
    }
    return found;
}

/// All that `new_velocity` needs to know of a boid, beside its velocity and the sums over its neighbours.
using Steering = std::array<float, 16>;

/// A resting boid keeps only its separation from others.
ON_DEVICE Steering steering_of(const FlockState& state, const Boid& boid, Float3 away) {
    const Home& home = state.homes[boid.home];
    const Species& kind = state.species[home.species];
    const Wander wander = wander_of(boid.id, kind, state.time);
    const float awake = wander.rests ? 0 : 1;
    const Float3 own = awake * (away + kind.wander * wander.direction);
    const Float3 goal = home.goal - boid.position;
    const float goal_weight = awake * (boid.leads != 0 ? kind.leading : kind.homing);
    return {own.x,
            own.y,
            own.z,
            goal.x,
            goal.y,
            goal.z,
            goal_weight,
            kind.sight,
            awake * kind.cohesion, //
            awake * kind.alignment,
            awake * kind.cruise,
            kind.least_speed,
            kind.cruise,
            kind.most_speed,
            kind.turn,
            kind.climb};
}

/// A unit vector, turned towards a force at no more than `turn` rad/s, and no steeper than `climb`.
ON_DEVICE Float3 turned(Float3 facing, Float3 force, float cruise, float turn, float climb, float dt) {
    constexpr float dead_band = 0.05F; // m/s^2; with less, a force from straight ahead makes it jitter
    const float forward = dot(force, facing);
    const Float3 sideways = force - forward * facing;
    const float size = norm(sideways);
    // A force from ahead turns it as much as one from the side.
    const float rate = lesser((size + greater(-forward, 0.0F)) / cruise, turn);
    const Float3 next = facing + (rate * dt / (size + dead_band)) * sideways;
    const float rise = bounded(next.z / norm(next), -climb, climb);
    const float level = std::sqrt((1 - squared(rise)) / greater(squared(next.x) + squared(next.y), 1e-12F));
    return {level * next.x, level * next.y, rise};
}

/// It has no branches.
ON_DEVICE Float3 new_velocity(Float3 velocity, const Steering& steering, const NeighbourSums& sums, float dt) {
    constexpr float pace_time = 1; // s in which a boid regains its pace; below a step, its speed oscillates
    const auto [own_x, own_y, own_z, goal_x, goal_y, goal_z, goal_weight, sight, cohesion, alignment, pace, least_speed,
                cruise, most_speed, turn, climb] = steering;
    const Float3 goal{goal_x, goal_y, goal_z};
    const float each = 1 / greater(sums[0], 1e-6F);
    Float3 force = Float3{own_x, own_y, own_z} + (goal_weight / std::sqrt(dot(goal, goal) + squared(sight))) * goal +
                   (cohesion * each) * Float3{sums[1], sums[2], sums[3]} +
                   (alignment * each) * (Float3{sums[4], sums[5], sums[6]} - sums[0] * velocity) +
                   Float3{sums[7], sums[8], sums[9]};
    force.z = climb > 0 ? force.z : 0;

    const float speed = norm(velocity);
    const Float3 facing = (1 / speed) * velocity;
    const float gain = dot(force, facing) + (pace - speed) / pace_time;
    return bounded(speed + gain * dt, least_speed, most_speed) * turned(facing, force, cruise, turn, climb, dt);
}

/// Where a move ends if steering was not enough: it slides along the home's border, and stops at an obstacle.
ON_DEVICE Float3 confined(const FlockState& state, Float3 from, Float3 to, const Species& kind, const Home& home) {
    if (const Clearance border = home.range.clearance(to); border.distance > 0)
        to = to - border.distance * border.outward;
    for (Index i = 0; i < home.obstacles; ++i) {
        const Obstacle& obstacle = state.obstacles[home.first_obstacle + i];
        if (!obstacle.box.is_near(to, kind.body) || to.z > obstacle.top)
            continue;
        const float room = obstacle.box.clearance(to).distance;
        if (room < kind.body && (from.z > obstacle.top || room < obstacle.box.clearance(from).distance))
            return from;
    }
    return to;
}

/// Writes the boids of `count` slots from `first` on, as they are one step later.
template <std::size_t Size>
ON_DEVICE void steer(const FlockState& state, std::size_t first, std::size_t count,
                     const StructOfArrays<NeighbourSums, Size>& neighbours, Boid* into) {
    StructOfArrays<Steering, Size> steering;
    std::array<bool, Size> may_touch{};
    for (std::size_t i = 0; i < count; ++i) {
        const Boid boid = state.seen.boid(first + i);
        const Avoidance found = avoidance_at(state, boid.position, state.species_of(boid), state.homes[boid.home]);
        may_touch[i] = found.may_touch;
        steering.set(i, steering_of(state, boid, found.away));
    }

    StructOfArrays<std::array<float, 3>, Size> velocities;
    const BoidColumns seen = state.seen;
    const float dt = state.dt;
    for (std::size_t i = 0; i < count; ++i) {
        const Float3 velocity = new_velocity(seen.velocity(first + i), steering.get(i), neighbours.get(i), dt);
        velocities.set(i, {velocity.x, velocity.y, velocity.z});
    }

    for (std::size_t i = 0; i < count; ++i) {
        Boid boid = seen.boid(first + i);
        const Home& home = state.homes[boid.home];
        const Float3 from = boid.position;
        const auto [x, y, z] = velocities.get(i);
        boid.velocity = {x, y, z};
        boid.position = from + dt * boid.velocity;
        boid.position.z = bounded(boid.position.z, lesser(home.floor, from.z), greater(home.ceiling, from.z));
        if (may_touch[i])
            boid.position = confined(state, from, boid.position, state.species_of(boid), home);
        into[i] = boid;
    }
}

} // namespace roadloom::traffic
