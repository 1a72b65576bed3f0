#pragma once

#include "instantiation/pieces/world.hpp"

#include <map>

namespace roadloom {

/// The shortest distances along the roads from one place, whichever way the lanes run, m. Areas and maps are crossed in
/// a straight line. Infinite where no road leads.
class RoadDistances {
public:
    RoadDistances(const World& world, const RoadPosition& from);

    double to(PiecePort port) const;
    /// To the piece's nearest port, and 0 for the piece that the place is on.
    double to(const Piece& piece) const;

private:
    PieceId origin_;
    std::map<std::pair<PieceId, std::size_t>, double> ports_;
};

} // namespace roadloom
