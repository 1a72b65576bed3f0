#include "instantiation/pieces/bumps.hpp"

namespace roadloom {
namespace {

constexpr double longest_hump_ramp = 2;  // m; a longer hump has a level top
constexpr double widest_hump_side = 0.5; // m
constexpr double pothole_floor = 0.5;    // the share of its radius that is level
constexpr double bump_stretch = 2;       // m of s for each m in plan, at most, on the inside of a bend

/// 1 in the middle, and falling smoothly to 0 over the last `ramp` before `half`, on either side.
ProfileSample plateau(double x, double half, double ramp) {
    const double u = std::clamp((half - std::abs(x)) / ramp, 0.0, 1.0);
    return {smoothstep(u), -std::copysign(6 * u * (1 - u) / ramp, x)};
}

void add_bump(BumpHeight& sum, const PlacedObstacle& bump, Vec2 point) {
    const BumpHeight height = bump_height(bump, point);
    sum = {sum.value + height.value, sum.gradient + height.gradient};
}

} // namespace

Vec2 hump_ramps(const Obstacle& hump) {
    return {std::min(longest_hump_ramp, hump.length / 2), std::min(widest_hump_side, hump.width / 2)};
}

BumpHeight bump_height(const PlacedObstacle& bump, Vec2 point) {
    const Obstacle& thing = *bump.thing;
    const Vec2 offset = point - bump.position.plan();
    const Vec2 local{dot(bump.axis, offset), cross(bump.axis, offset)};
    const Vec2 half{thing.length / 2, thing.width / 2};
    const auto scaled = [&](double height, double share, Vec2 slope) {
        return BumpHeight{height * share, height * (slope.x * bump.axis + slope.y * left_of(bump.axis))};
    };
    if (thing.kind == ObstacleKind::pothole) {
        const Vec2 unit{local.x / half.x, local.y / half.y};
        const auto [share, slope] = plateau(norm(unit), 1, 1 - pothole_floor);
        return scaled(-thing.height, share,
                      slope / std::max(norm(unit), pothole_floor) * Vec2{unit.x / half.x, unit.y / half.y});
    }
    if (thing.kind != ObstacleKind::hump)
        return {};
    const ProfileSample along = plateau(local.x, half.x, hump_ramps(thing).x);
    const ProfileSample across = plateau(local.y, half.y, hump_ramps(thing).y);
    return scaled(thing.height, along.value * across.value, {along.slope * across.value, along.value * across.slope});
}

BumpHeight bumps_on_road(const Piece& piece, std::size_t road, double s, Vec2 point) {
    BumpHeight height;
    for (const Obstacle& thing :
         obstacles_within(piece.model().facts[road].obstacles, Range{s, s}.widened(largest_obstacle)))
        if (thing.can_be_driven_over() && std::abs(thing.s - s) <= bump_stretch * (thing.length + thing.width) / 2 &&
            has_room_for(piece, thing))
            add_bump(height, placed(piece, road, thing), point);
    return height;
}

BumpHeight bumps_in_area(const Piece& area, Vec2 point) {
    BumpHeight height;
    const std::vector<RoadFacts>& facts = area.model().facts;
    for (std::size_t road = 0; road < facts.size(); ++road)
        for (const Obstacle& thing : facts[road].obstacles)
            if (thing.can_be_driven_over())
                add_bump(height, placed(area, road, thing), point);
    return height;
}

} // namespace roadloom
