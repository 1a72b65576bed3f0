// An up-down staircase, as it is described.
#pragma once

#include "network/basics/range.hpp"

#include <array>
#include <string_view>
#include <vector>

namespace roadloom {

struct Staircase {
    /// Its own variable is followed by one for each of these, named "VARIABLE.READOUT".
    static constexpr std::array<std::string_view, 3> readouts{"trials", "reversals", "threshold"};

    std::size_t variable = 0;
    int down = 2;              ///< successes in a row that make it harder
    int up = 1;                ///< failures in a row that make it easier
    double harder = -1;        ///< the sign of a step that makes it harder
    std::vector<double> steps; ///< the next after each reversal; the last one stays
    Range limits;
    int discard = 0; ///< first reversals that the threshold leaves out
};

} // namespace roadloom
