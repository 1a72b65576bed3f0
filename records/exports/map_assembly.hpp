// What the parts of flat_map() share.
#pragma once

#include "instantiation/roadside/signs.hpp"

#include <map>

namespace roadloom {

/// A map in the making. Ids stay empty until all is there.
struct MapAssembly {
    const World& world;
    Map map;
    /// The end of a road outside junctions that lies at a port, by piece and port. At a port of an area it is
    /// a short road that was made for the purpose, and there is one only where no other road meets that port.
    std::map<std::pair<PieceId, std::size_t>, RoadTip> tips;

    std::size_t add_road(Road road, RoadFacts facts);
    /// Puts a signal on a road, where it stands in the world. `heading` is that of the traffic that reads it.
    void add_signal(std::size_t road, MapSignal signal, Vec2 place, double heading);
    void add_signs(std::size_t road, const SignPost& post);
    /// Turns the barriers on a road's lanes into objects.
    void add_barriers(std::size_t index);
};

/// The tips of courses and maps are known.
void add_area(MapAssembly& assembly, const LaidPiece& laid, const Area& area);

} // namespace roadloom
