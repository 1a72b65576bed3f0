// The patterns in which objects stand on a parcel.
#pragma once

#include "landscape/land_use.hpp"

#include <functional>

namespace roadloom {

/// A place for one object, on the parcel grid.
struct Spot {
    LandPoint at;
    /// From `at` to where the next spot's room begins, if it is in a line. Otherwise zero.
    LandPoint half_step;
    Key key;
};

/// Visits the spots of a planting on a parcel. It may leave out those outside `s` or beyond `deepest`, in m of
/// the grid; the others never depend on these limits.
void visit_spots(const Planting& planting, const Parcel& parcel, Key key, Range s, double deepest,
                 const std::function<void(const Spot&)>& visit);

} // namespace roadloom
