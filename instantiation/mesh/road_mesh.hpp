// Roads as quadstrips (Mark et al., section 4.1). `cell` is the level of detail: see Detail::cell.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/mesh.hpp"

namespace roadloom {

Paint mark_paint(MarkColour colour);

/// What stands of one stretch of a course or a map: lanes, markings, kerbs, guardrails, noise barriers and bridges.
Mesh stretch_mesh(Ground& ground, const LaidPiece& laid, std::size_t stretch, double cell);

/// All the roads of an area.
Mesh area_mesh(Ground& ground, const Piece& area, double cell);

/// The striped barrier across a dead end or a closure.
Mesh road_end_mesh(const RoadEnd& end);

} // namespace roadloom
