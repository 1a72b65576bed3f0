#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/pieces/obstacles.hpp"

namespace roadloom {

/// The hazard lights of stopped vehicles, and in the dark the lamps of beacons and barriers.
class ObstacleLamps {
public:
    struct Lit {
        Vec3 offset; ///< m from the driver
        Vec3 facing;
        Colour colour;
    };

    std::vector<Lit> lit_in(const Frame& frame, bool is_dark);

private:
    NearObstacles near_;
};

} // namespace roadloom
