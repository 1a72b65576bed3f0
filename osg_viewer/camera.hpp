// Where each camera stands, and what it takes in.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "osg_viewer/viewer.hpp"

namespace roadloom {

struct Eye {
    Vec3 position; ///< m
    Vec3 forward;
    Vec3 up;
    bool parallel = false; ///< the projection
    /// Of the picture: m in a parallel projection, else m at a distance of 1 m.
    Vec2 half_size;
    Range depth; ///< m along `forward`
};

/// The ground must be that of the frame's world.
Eye eye_for(const Frame& frame, const ViewOptions& options, Ground& ground);

/// The car's own axes in the world.
struct CarAxes {
    Vec3 forward;
    Vec3 left;
    Vec3 up;

    explicit CarAxes(const DriverState& driver);
};

} // namespace roadloom
