// What grows and stands beside one piece.
#pragma once

#include "landscape/relief.hpp"
#include "network/land/land_type.hpp"
#include "network/roads/road.hpp"

#include <cstdint>
#include <memory>
#include <vector>

namespace roadloom {

/// A place beside a road.
struct LandPoint {
    double s = 0; ///< m along the road
    double d = 0; ///< m from its edge
};

/// A rectangle of one use on the parcel grid. The grid is the land's s and d before its borders are bent.
struct Parcel {
    Range s; ///< m
    Range d; ///< m
    const ParcelUse* use = nullptr;
    Key key;
};

/// The land use on one side of one piece. Immutable, and its size does not grow with the course's length.
class LandUse {
public:
    LandUse() = default;
    LandUse(const LandscapeSpec& spec, double length, Key key);

    /// At d m from the road's edge. Allocates nothing: every ground query calls it.
    Cover cover(double s, double d) const;

    /// Null for open grassland.
    const LandType* type() const { return type_.get(); }

    /// The range of the grid's s that holds a range of the land's s.
    Range grid_range(Range s) const;
    /// Every parcel that may reach into a range of s within `width` m of the road, belt by belt.
    std::vector<Parcel> parcels(Range s, double width) const;
    /// Where a point of the parcel grid lies on the land.
    LandPoint from_grid(LandPoint grid) const;

private:
    LandPoint to_grid(LandPoint land) const;
    /// How far borders are shifted at a distance x along them, m.
    double swing(double x) const;

    std::shared_ptr<const LandType> type_;
    Key key_;
    double swings_per_metre_ = 0;
    double phase_ = 0; ///< in swings
};

} // namespace roadloom
