// One picture with all foliage, tufts, and the flat stand-ins of trees.
#pragma once

#include "osg_viewer/art/picture.hpp"
#include "osg_viewer/art/trees.hpp"

namespace roadloom {

/// The atlas has square cells. Rows count from its first row of pixels, which is the lowest.
namespace atlas {
inline constexpr int columns = 8;
inline constexpr int rows = 5;
inline constexpr int side_row = 0; ///< the trees from the side, two rows high
inline constexpr int top_row = 2;  ///< the trees from above
inline constexpr int foliage_row = 3;
inline constexpr int tuft_row = 4;
/// A stand-in is this much larger than its tree, as twigs stick out.
inline constexpr double margin = 1.12;
} // namespace atlas

inline int tuft_column(Growth growth) {
    return static_cast<int>(growth) - static_cast<int>(Growth::grass);
}

/// Red scales a plant's colour and green its trim colour, with 128 for one.
Picture plant_atlas();

} // namespace roadloom
