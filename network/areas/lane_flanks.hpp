#pragma once

#include "network/areas/area_builder.hpp"

namespace roadloom {

/// Completes the routes of an area without a template, each of which is one road so far. Every lane gets the strips
/// that lie beside it at its ports. Narrow gaps between lanes that part or meet are paved. Markings and barriers stop
/// where they would stand on another lane. `lines` holds the routes' lines. Returns for each route the indices of the
/// roads that were added for its strips.
std::vector<std::vector<std::size_t>> add_lane_flanks(AreaBuilder& builder, std::span<const LineBuilder> lines);

/// Evenly spread values of s from 0 to `length`: at most 0.5 m apart, or on a long road a few hundred.
std::vector<double> sample_places(double length);

} // namespace roadloom
