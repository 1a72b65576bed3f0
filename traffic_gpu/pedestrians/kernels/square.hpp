// Dutta and McLeod's experiment: groups start in bands along the sides of a square of cells, and cross it.
#pragma once

#include "base/key.hpp"
#include "traffic_gpu/device/portable.hpp"

#include <vector>

namespace roadloom::traffic {

/// Where a group is bound. Rows count northward, and columns eastward.
enum class Bound : std::uint8_t { north, south, east, west };

struct SquareAgent {
    std::uint16_t row = 0;
    std::uint16_t column = 0;
    Bound bound = Bound::north;
    std::uint32_t arrived = 0; ///< the step in which it first reached the opposite band; 0 until then

    friend bool operator==(const SquareAgent&, const SquareAgent&) = default;
};

struct SquareSetup {
    Index side = 500; ///< cells
    Index band = 100; ///< cells from a side to where arrival counts
    Key key;
    std::vector<SquareAgent> agents; ///< each in a cell of its own
    /// The chance in each step that two who face each other change places. Without it, dense groups lock for good.
    float exchange = 0.1F;
};

/// Two or four groups of equal size, at random in their bands. Those of four groups meet along the diagonals. Bands
/// grow deeper where they cannot hold their group. Throws InputError where the square cannot.
SquareSetup square_setup(Index agents, Index groups, Key key, Index side = 500, Index band = 100);

/// With east and west exchanged, or else north and south.
SquareSetup mirrored(SquareSetup setup, bool east_west);

class Square {
public:
    virtual ~Square() = default;

    virtual void step() = 0;
    /// In the setup's order.
    virtual std::vector<SquareAgent> agents() = 0;
    virtual Index arrived() = 0;
    /// Counted on the lattice, and not from the list of agents.
    virtual Index taken_cells() = 0;
};

} // namespace roadloom::traffic
