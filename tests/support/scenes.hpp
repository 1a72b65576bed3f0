// Small worlds with the places where pictures go wrong: junctions, bends, roads side by side, bridges and ends.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/layout/layout.hpp"
#include "scenario/load.hpp"

#include <string>

namespace roadloom::scenes {

/// Steep hills, which come close to the road.
inline const std::string rough_land = R"(
defaults: {landscape: {type: bare, altitude: [40, 70], ripple: [2, 4], offset: [5, 25]}}
)";

/// A banked hairpin on a slope, whose two legs run side by side.
inline const std::string hairpin = R"(
start: {node: road, s: 280}
courses:
  road:
    path: [{straight: 300}, {left: 180 deg, radius: 25, transition: 20}, {straight: 300}]
    elevation: [[0, 0], [700, 30]]
    bank: auto
)";

/// A road that loops over itself at (240, 0), 9 m up.
inline const std::string bridge = R"(
start: {node: road, s: 200}
courses:
  road:
    path: [{straight: 300}, {left: 270 deg, radius: 60}, {straight: 300}]
    elevation: [[0, 0], [300, 0], [580, 9]]
)";

/// An area of a template with a BOTTOM_1 and a LEFT_1. Its other ports are dead ends.
inline std::string junction(const std::string& its_template) {
    return R"(
start: {node: approach, s: 280}
courses:
  approach: {path: [{straight: 300}], elevation: [[0, 0], [300, 12]]}
  onward: {path: [{right: 60 deg, radius: 200}], elevation: [[0, 0], [200, -8]]}
connections: {approach.END: junction.BOTTOM_1, junction.LEFT_1: onward.BEGIN}
areas: {junction: {template: )" +
           its_template + "}}\n";
}

/// The frame at the start of a scenario, which is given without its version line.
inline Frame first_frame(const std::string& scenario, double visibility = 800) {
    const Layout layout(parse_network("roadloom: 1\n" + scenario).network, {.visibility = visibility});
    return {.visibility = visibility,
            .world = layout.world(),
            .driver = {.position = layout.start().pose.position, .heading = layout.start().pose.heading},
            .driver_road = layout.start().road};
}

/// Points on the middle of every driving lane, `step` m of s apart. None is within half a step of a road's end.
inline std::vector<Vec3> lane_points(const World& world, double step) {
    std::vector<Vec3> points;
    for (const LaidPiece& laid : *world.pieces)
        for (const Road& road : laid.piece->roads())
            for (const Range range : laid.piece->area() ? std::vector<Range>{{0, road.length()}} : laid.standing)
                for (int i = 0; i + 1 <= range.size() / step; ++i) {
                    const double s = range.low + (i + 0.5) * step;
                    for (const Side side : {Side::left, Side::right})
                        for (const Lane& lane : road.section_at(s).lanes[side])
                            if (lane.type == LaneType::driving)
                                points.push_back(
                                    laid.piece->placement.to_world(road.point(s, road.lane(s, lane.id)->t.middle())));
                }
    return points;
}

} // namespace roadloom::scenes
