// Where the driver's car goes if it keeps its place across the road, and goes straight on at junctions.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// A point against the path.
struct PathPlace {
    double along = 0;  ///< m ahead of the car's middle
    double across = 0; ///< m to the left of where the car's middle passes
    double z = 0;      ///< m, of the path there
    Vec2 tangent;      ///< likewise; a unit vector
};

class PredictedPath {
public:
    struct Knot {
        Vec3 position;
        Vec2 tangent; ///< a unit vector
    };

    /// Makes it start at the car, and reach `length` m or to its lanes' end. A car that does not follow a lane, as
    /// off the road or in reverse, goes in a straight line.
    void follow(const Frame& frame, bool by_road, double length);

    /// Nothing for a point behind the car or beyond the path's end, or one that has no clear place beside it.
    std::optional<PathPlace> place_of(Vec2 point) const;
    /// Of the car, that many m on.
    Knot car_after(double along) const;
    /// m that the car drives until then. That is more on the outside of a bend, as `along` runs with s.
    double way_to(double along) const;

private:
    bool lay_along_lanes(const Frame& frame, double length);
    void lay_straight(const DriverState& driver, double length);
    /// Returns whether the car goes its way.
    bool place_car(const DriverState& driver);
    Knot at(double along) const;

    std::vector<Knot> knots_; // of a lane's middle, evenly spaced
    double spacing_ = 1;      // m
    PathPlace car_;           // from the first knot
    RoadPosition laid_from_;
    double renew_at_ = 0; // m of the odometer
};

} // namespace roadloom
