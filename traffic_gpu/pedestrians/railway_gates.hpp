// Holds people before a level crossing while its lights are on. Those who are on it walk off.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/pedestrians/walkway_set.hpp"

#include <map>

namespace roadloom::traffic {

class RailwayGates {
public:
    /// For a new pavement within that stretch of the piece.
    void add(const WalkwaySet& set, Index way, const Piece& piece, const Stretch& stretch);
    void remove(Index way) { gates_.erase(way); }
    void follow_lights(const Frame& frame, WalkwaySet& set) const;

private:
    struct Gate {
        SignalId light;
        int row = 0;
        std::int8_t direction = 0; ///< along the rows, towards the track
    };

    std::multimap<Index, Gate> gates_; // by walkway
};

} // namespace roadloom::traffic
