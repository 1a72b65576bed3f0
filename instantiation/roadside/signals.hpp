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

/// A fixed plan: top and bottom take turns with left and right. Each piece starts at its own point of the cycle.
Aspect aspect_at(const Piece& area, std::size_t port, double time);

} // namespace roadloom
