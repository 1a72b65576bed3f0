// The shapes of the things that stand on a road.
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/obstacles.hpp"

namespace roadloom {

/// It fills its box, with the origin on the ground under the middle and x along its length. A hump and a pothole have
/// none, as they follow the road.
Mesh obstacle_shape(const PlacedObstacle& obstacle, bool is_coarse);

/// From the frame of that shape to the world. It leans with the road.
class ObstacleFrame {
public:
    explicit ObstacleFrame(const PlacedObstacle& obstacle);

    Vec3 turn(Vec3 local) const { return local.x * forward_ + local.y * left_ + local.z * up_; }
    Vec3 to_world(Vec3 local) const { return origin_ + turn(local); }

private:
    Vec3 origin_;
    Vec3 forward_;
    Vec3 left_;
    Vec3 up_;
};

/// In the frame of its shape, m: the warning lamps of a beacon or a barrier, or a vehicle's hazard lights.
std::vector<Vec3> warning_lamps(const Obstacle& thing);

} // namespace roadloom
