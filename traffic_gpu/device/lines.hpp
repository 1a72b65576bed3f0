// The lines of a grid along one axis, as the devices sort them.
#pragma once

#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

/// The grid's cells are numbered row by row, and only the first `cells` exist, so some lines are shorter.
struct GridLines {
    Index cells = 0;
    Index stride = 1; ///< from one cell of a line to the next
    Index length = 1; ///< of a whole line

    ON_DEVICE Index count() const { return (cells + stride * length - 1) / (stride * length) * stride; }
    ON_DEVICE Index first_of(Index line) const { return line / stride * stride * length + line % stride; }
    ON_DEVICE Index length_from(Index first) const {
        return first < cells ? lesser(length, (cells - first + stride - 1) / stride) : 0;
    }
    /// Where a cell lies in its line.
    ON_DEVICE Index place_of(Index cell) const { return cell / stride % length; }
};

} // namespace roadloom::traffic
