#pragma once

#include "instantiation/pieces/piece.hpp"
#include "instantiation/roadside/signal_phase.hpp"

namespace roadloom {

/// A group's place in a fixed plan, in which the groups of a junction take turns.
struct SignalTurn {
    Key plan; ///< each junction of each piece starts at its own point of the cycle
    int turn = 0;
    int turns = 2;
};

/// In an area, top and bottom take turns with left and right.
SignalTurn turn_at(const Piece& area, std::size_t port);

/// On a map, the controllers of a junction take turns. Where it has fewer than two, lights go by the way that they
/// face.
SignalTurn turn_of(const Piece& map, std::size_t road, const MapSignal& signal);

SignalTiming timing_of(const SignalTurn& turn);

inline Aspect aspect_at(const SignalTurn& turn, double time) {
    return aspect_at(timing_of(turn), time);
}

} // namespace roadloom
