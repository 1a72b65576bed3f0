// Points and poses. World axes: x east, y north, z up; headings in radians, anticlockwise from +x.
#pragma once

#include <cmath>
#include <numbers>

namespace roadloom {

inline constexpr double pi = std::numbers::pi;
inline constexpr double mile_per_hour = 0.44704; ///< m/s

struct Vec2 {
    double x = 0;
    double y = 0;

    friend bool operator==(Vec2, Vec2) = default;
    friend Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
    friend Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
    friend Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
    friend Vec2 operator*(double k, Vec2 a) { return {k * a.x, k * a.y}; }
    friend Vec2 operator/(Vec2 a, double k) { return {a.x / k, a.y / k}; }
};

struct Vec3 {
    double x = 0;
    double y = 0;
    double z = 0;

    Vec2 plan() const { return {x, y}; }
    friend bool operator==(Vec3, Vec3) = default;
    friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Vec3 operator*(double k, Vec3 a) { return {k * a.x, k * a.y, k * a.z}; }
    friend double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend Vec3 cross(Vec3 a, Vec3 b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
    friend double norm(Vec3 a) { return std::sqrt(dot(a, a)); }
    friend Vec3 lerp(Vec3 a, Vec3 b, double share) { return a + share * (b - a); }
};

inline Vec3 at_height(Vec2 plan, double z) {
    return {plan.x, plan.y, z};
}

inline double dot(Vec2 a, Vec2 b) {
    return a.x * b.x + a.y * b.y;
}

/// Positive when b points to the left of a.
inline double cross(Vec2 a, Vec2 b) {
    return a.x * b.y - a.y * b.x;
}

inline double norm(Vec2 a) {
    return std::sqrt(dot(a, a));
}

inline double distance(Vec2 a, Vec2 b) {
    return norm(a - b);
}

inline Vec2 left_of(Vec2 a) {
    return {-a.y, a.x};
}

inline Vec2 direction(double heading) {
    return {std::cos(heading), std::sin(heading)};
}

inline double heading_of(Vec2 a) {
    return std::atan2(a.y, a.x);
}

/// The same angle within [-pi, pi].
inline double wrap_angle(double angle) {
    return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi);
}

/// A place and a heading in plan.
struct Pose {
    Vec2 position;      ///< m
    double heading = 0; ///< rad
};

/// A rigid motion from a node's own frame to the world: a turn about z, then a shift.
class Placement {
public:
    Placement() = default;
    Placement(Vec3 origin, double heading)
        : origin_(origin), heading_(wrap_angle(heading)), axis_(direction(heading_)) {}

    Vec3 origin() const { return origin_; }
    double heading() const { return heading_; }

    Vec2 turn(Vec2 local) const { return local.x * axis_ + local.y * left_of(axis_); }
    Vec2 to_world(Vec2 local) const { return origin_.plan() + turn(local); }
    Vec3 to_world(Vec3 local) const {
        const Vec2 plan = to_world(local.plan());
        return {plan.x, plan.y, origin_.z + local.z};
    }
    /// Of a frame that is given within this one.
    Placement to_world(const Placement& local) const { return {to_world(local.origin_), heading_ + local.heading_}; }
    Placement to_local(const Placement& world) const {
        return {at_height(to_local(world.origin_.plan()), world.origin_.z - origin_.z), world.heading_ - heading_};
    }
    /// The same place, facing the other way.
    Placement reversed() const { return {origin_, heading_ + pi}; }
    Vec2 to_local(Vec2 world) const {
        const Vec2 offset = world - origin_.plan();
        return {dot(axis_, offset), cross(axis_, offset)};
    }

private:
    Vec3 origin_;
    double heading_ = 0;
    Vec2 axis_{1, 0};
};

} // namespace roadloom
