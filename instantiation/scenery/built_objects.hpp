// What stands on and beside roads, as obstacles to keep clear of.
#pragma once

#include "instantiation/scenery/nearby_roads.hpp"

namespace roadloom {

inline constexpr double over_traffic = 7; ///< m above a road that clear lorries, signs and lights

struct StandingObject {
    Outline outline;
    double height = 0; ///< m
};

/// The radius that holds any object of that kind, m.
double widest_footprint(const ObjectKind& kind);

/// Whether a stretch's road may come within `radius` m of a point.
bool passes_within(const LaidStretch& stretch, Vec2 point, double radius);

/// Adds what an experimenter or a map put on a stretch. It may leave out what is far from the disc.
void add_built(const LaidStretch& stretch, const Outline& disc, std::vector<StandingObject>& found);

} // namespace roadloom
