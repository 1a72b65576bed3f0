#include "experiment/measures/line_crossing.hpp"

namespace roadloom {

double time_to_line_crossing(const DriverState& before, const DriverState& now, const LaneGeometry& lane) {
    const double room = (lane.width - car::width) / 2;
    if (std::abs(lane.offset) >= room)
        return 0;
    const Vec2 move = now.position.plan() - before.position.plan();
    if (now.speed <= 0 || norm(move) == 0)
        return HUGE_VAL;
    // After d metres the car lies offset + drift d + bend d^2 to the left.
    const double turn = wrap_angle(now.heading - before.heading);
    const double drift = std::sin(heading_of(move) + turn / 2 - lane.heading);
    const double bend = (turn / norm(move) - lane.curvature) / 2;
    double nearest = HUGE_VAL;
    for (const double side : {1.0, -1.0}) {
        const double gap = room - side * lane.offset;
        const double square = drift * drift + 4 * side * bend * gap;
        // The first root, in the form that also holds without a bend.
        if (const double closing = square >= 0 ? side * drift + std::sqrt(square) : 0; closing > 0)
            nearest = std::min(nearest, 2 * gap / closing);
    }
    return nearest / now.speed;
}

} // namespace roadloom
