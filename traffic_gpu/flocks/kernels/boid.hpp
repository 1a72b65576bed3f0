// What flocking works on. Lengths are in m from a local origin.
#pragma once

#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

struct Float3 {
    float x = 0;
    float y = 0;
    float z = 0;

    friend bool operator==(Float3, Float3) = default;
    friend ON_DEVICE Float3 operator+(Float3 a, Float3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend ON_DEVICE Float3 operator-(Float3 a, Float3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend ON_DEVICE Float3 operator*(float k, Float3 a) { return {k * a.x, k * a.y, k * a.z}; }
    friend ON_DEVICE float dot(Float3 a, Float3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend ON_DEVICE float norm(Float3 a) { return std::sqrt(dot(a, a)); }

    ON_DEVICE float along(Index axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

struct Boid {
    Float3 position;
    Float3 velocity;         ///< m/s; never zero, as it is also the way that it faces
    std::uint32_t id = 0;    ///< unique
    std::uint16_t home = 0;  ///< index into Habitat::homes
    std::uint16_t leads = 0; ///< 1 for a leader

    friend bool operator==(const Boid&, const Boid&) = default;
};

/// Weights give an acceleration in m/s^2.
struct Species {
    float sight = 5;       ///< m
    float view = -0.7F;    ///< the cosine of half its field of view
    float space = 2;       ///< m that it likes between itself and its kin
    float cohesion = 0.5F; ///< for each m to the middle of the kin that it sees
    float alignment = 1;   ///< for each m/s by which its velocity differs from theirs
    float separation = 8;  ///< from kin within its space, at 1 m
    float shyness = 8;     ///< likewise from other species within its sight
    float authority = 5;   ///< how many of its kin a leader counts for
    float leading = 3;     ///< of a leader towards the home's goal
    float homing = 0;      ///< of the others
    float avoidance = 20;  ///< at an obstacle, or the home's border
    float berth = 10;      ///< m from these at which it begins to turn away
    float body = 0;        ///< m that its middle always keeps from an obstacle
    float wander = 1;      ///< in a random direction, which holds for a spell
    float spell = 1;       ///< s
    float rest = 0;        ///< the share of its spells in which it grazes at its least speed
    float least_speed = 6; ///< m/s, positive
    float cruise = 10;     ///< m/s
    float most_speed = 14; ///< m/s
    float turn = 2;        ///< rad/s, at most
    float climb = 0.5F;    ///< the sine of its steepest path; 0 for what walks
};

/// How far a point lies outside a shape, in plan, and the unit vector that leads further out.
struct Clearance {
    float distance = 0;
    Float3 outward;
};

/// A rectangle in plan, grown by a radius.
struct RoundedBox {
    Float3 centre;        ///< z is not used
    Float3 axis{1, 0, 0}; ///< unit vector along its length
    float half_length = 0;
    float half_width = 0;
    float radius = 0;

    /// True of every point within `margin` of it, and of few others.
    ON_DEVICE bool is_near(Float3 point, float margin) const {
        return squared(point.x - centre.x) + squared(point.y - centre.y) <
               squared(half_length + half_width + radius + margin);
    }

    ON_DEVICE Clearance clearance(Float3 point) const {
        const Float3 left{-axis.y, axis.x, 0};
        const float along = dot(point - centre, axis);
        const float across = dot(point - centre, left);
        const Float3 end = (along < 0 ? -1.0F : 1.0F) * axis;
        const Float3 side = (across < 0 ? -1.0F : 1.0F) * left;
        const float past_end = std::abs(along) - half_length;
        const float past_side = std::abs(across) - half_width;
        if (past_end < 1e-6F || past_side < 1e-6F)
            return past_end > past_side ? Clearance{past_end - radius, end} : Clearance{past_side - radius, side};
        const float corner = std::sqrt(squared(past_end) + squared(past_side));
        return {corner - radius, (past_end / corner) * end + (past_side / corner) * side};
    }
};

/// It stands upright.
struct Obstacle {
    RoundedBox box;
    float top = 1e9F;
};

/// Where one flock or herd lives. Its boids never leave it.
struct Home {
    Index species = 0;
    RoundedBox range;
    float floor = 0;
    float ceiling = 0;
    Float3 goal;
    Index first_obstacle = 0;
    Index obstacles = 0;
};

} // namespace roadloom::traffic
