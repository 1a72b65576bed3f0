// A motorcycle and a bicycle with their riders, in the axes and paints of vehicle_mesh.hpp.
#pragma once

#include "instantiation/mesh/mesh.hpp"

#include <optional>

namespace roadloom {

/// Where the lamps and the rider's eyes are, m.
struct TwoWheelerPlaces {
    Vec3 head_lamp;
    Vec3 tail_lamp;
    Vec3 eyes;
};

inline constexpr TwoWheelerPlaces motorcycle_places{{0.8, 0, 0.88}, {-1.04, 0, 0.86}, {0.12, 0, 1.37}};
inline constexpr TwoWheelerPlaces bicycle_places{{0.46, 0, 0.9}, {-0.8, 0, 0.72}, {0.2, 0, 1.62}};
inline constexpr double motorcycle_indicator_offset = 0.2; ///< m from the middle

Mesh motorcycle_mesh(Paint body);

struct CyclistPose {
    std::optional<double> crank = 0; ///< rad; nothing while the rider stands, with a foot down
    int signal = 0;                  ///< 1 with the left arm held out, -1 with the right
};

Mesh bicycle_mesh(const CyclistPose& pose, Paint body);

} // namespace roadloom
