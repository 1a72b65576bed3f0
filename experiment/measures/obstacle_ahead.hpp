// The obstacle that the driver's car comes to, if it keeps its place across the road.
#pragma once

#include "experiment/measures/predicted_path.hpp"
#include "instantiation/pieces/obstacles.hpp"

namespace roadloom {

inline constexpr double one_level = 2.5; ///< m of height, beyond which a thing stands on another road

struct ObstacleAhead {
    double gap = 0;    ///< m along the car's path, from its bumper
    double length = 0; ///< m along that path
};

class ObstacleLookout {
public:
    /// The nearest in view that cannot be driven over. In reverse it looks backward.
    std::optional<ObstacleAhead> ahead(const Frame& frame, bool by_road);
    /// Likewise within `reach` m, in view or not.
    std::optional<ObstacleAhead> within(double reach, const Frame& frame, bool by_road);

private:
    NearObstacles near_;
    PredictedPath path_;
};

} // namespace roadloom
