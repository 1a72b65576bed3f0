#include "landscape/terrace.hpp"

namespace roadloom {
namespace {

constexpr double smallest_plot = 1.5; // m²
constexpr double inner_share = 0.98;  // of the greatest rectangle inside the walls

std::array<Range, 2> ranges_of(const Polygon& footprint) {
    std::array<Range, 2> ranges{};
    for (const Vec2 corner : footprint)
        ranges = {ranges[0].including(corner.x), ranges[1].including(corner.y)};
    return ranges;
}

/// Half the size of the greatest rectangle about the origin that lies in the footprint and has its proportions.
Vec2 inner_half(const Polygon& footprint) {
    const auto [x, y] = ranges_of(footprint);
    const Vec2 half{x.size() / 2, y.size() / 2};
    double share = 1;
    for (std::size_t i = 0; i < footprint.size(); ++i) {
        const Vec2 outward = -left_of(footprint[(i + 1) % footprint.size()] - footprint[i]);
        share = std::min(share, dot(outward, footprint[i]) / dot({std::abs(outward.x), std::abs(outward.y)}, half));
    }
    return share * half;
}

} // namespace

std::optional<TerraceHouse> house_on(const Polygon& plot, double heading, ObjectLook look) {
    if (area_of(plot) < smallest_plot || !is_convex(plot))
        return std::nullopt;
    const Pose pose{centroid_of(plot), heading};
    const Placement frame(at_height(pose.position, 0), heading);
    look.footprint.clear();
    for (const Vec2 corner : plot)
        look.footprint.push_back(frame.to_local(corner));
    const auto [x, y] = ranges_of(look.footprint);
    if (norm({std::max(-x.low, x.high), std::max(-y.low, y.high)}) > largest_footprint_radius)
        return std::nullopt;
    const Vec2 size = 2 * inner_share * inner_half(look.footprint);
    look.length = size.x;
    look.width = size.y;
    return TerraceHouse{std::move(look), pose};
}

Polygon plot_of(const ObjectLook& look, Pose pose) {
    const Placement frame(at_height(pose.position, 0), pose.heading);
    Polygon plot;
    for (const Vec2 corner : look.footprint)
        plot.push_back(frame.to_world(corner));
    return plot;
}

Outline outline_around(const ObjectLook& look, Pose pose) {
    const auto [x, y] = ranges_of(look.footprint);
    const Vec2 axis = direction(pose.heading);
    return {pose.position + x.middle() * axis + y.middle() * left_of(axis), axis, x.size() / 2, y.size() / 2};
}

} // namespace roadloom
