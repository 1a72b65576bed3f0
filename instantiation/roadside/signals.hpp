#pragma once

#include "instantiation/piece.hpp"

namespace roadloom {

/// The lamps of a signal that are lit.
struct Aspect {
    bool red = false;
    bool amber = false;
    bool green = false;

    friend bool operator==(Aspect, Aspect) = default;
};

/// A group's place in a fixed plan, in which the groups of a junction take turns.
struct SignalTurn {
    Key plan; ///< each junction of each piece starts at its own point of the cycle
    int turn = 0;
    int turns = 2;
};

/// In an area, top and bottom take turns with left and right.
SignalTurn turn_at(const Piece& area, std::size_t port);

/// On a map, the controllers of a junction take turns. Lights without one go by the way that they face.
SignalTurn turn_of(const Piece& map, std::size_t road, const MapSignal& signal);

Aspect aspect_at(const SignalTurn& turn, double time);

} // namespace roadloom
