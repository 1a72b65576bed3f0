// An up-down staircase, as it is described.
#pragma once

#include "base/range.hpp"

#include <vector>

namespace roadloom {

struct Staircase {
    std::size_t variable = 0;  ///< it is followed by one for each of `staircase_readouts`
    int down = 2;              ///< successes in a row that make it harder
    int up = 1;                ///< failures in a row that make it easier
    double harder = -1;        ///< the sign of a step that makes it harder
    std::vector<double> steps; ///< the next after each reversal; the last one stays
    Range limits;
    int discard = 0; ///< first reversals that the threshold leaves out
};

} // namespace roadloom
