#include "experiment/actors/free_lanes.hpp"

namespace roadloom::traffic {

Sides<bool> free_lanes_beside(const ProxiedBody& body, const LaneProxies& own, const Frame& frame) {
    constexpr Range next_lane{1.5, 5.5}; // m to the side, from middle to middle
    constexpr double least_room = 3;     // m between the bumpers
    constexpr double time_needed = 3;    // s for which the two may close in
    const Outline& box = body.outline;
    Sides<bool> is_free{true, true};
    const auto weigh = [&](Vec3 position, double heading, double speed, double length) {
        const Vec2 apart = position.plan() - box.centre;
        // In a bend, the chord between two in one lane lies along the mean of their headings.
        const Vec2 ahead = direction(heading_of(box.axis) + std::remainder(heading - heading_of(box.axis), pi) / 2);
        const double along = dot(ahead, apart);
        const double left = cross(ahead, apart);
        const double closing = std::copysign(1.0, along) * dot(ahead, body.velocity - speed * direction(heading));
        if (next_lane.contains(std::abs(left)) &&
            std::abs(along) - box.half_length - length / 2 < least_room + time_needed * std::max(closing, 0.0))
            is_free[left > 0 ? Side::left : Side::right] = false;
    };
    weigh(frame.driver.position, frame.driver.heading, frame.driver.speed, car::length);
    for (const VehicleState& other : frame.vehicles)
        if (!own.has(other.id))
            weigh(other.position, other.heading, other.speed, other.build().length);
    return is_free;
}

} // namespace roadloom::traffic
