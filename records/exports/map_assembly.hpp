// What the parts of flat_map() share.
#pragma once

#include "instantiation/mesh/furniture_mesh.hpp"

#include <map>

namespace roadloom {

/// A part of one of a piece's roads, and the map's road that it has become.
struct RoadCopy {
    Stretch source;
    std::size_t road = 0;
    double shift = 0; ///< m from the source's s to the copy's
};

/// Where something stands by a road of the map.
struct RoadSeat {
    std::size_t road = 0;
    double s = 0;     ///< m
    double t = 0;     ///< m
    double above = 0; ///< m
    double turn = 0;  ///< rad from the road's heading, within [-pi, pi]
};

/// A map in the making. Ids stay empty until all is there.
struct MapAssembly {
    Ground ground;
    Map map;
    /// The end of a road outside junctions that lies at a port, by piece and port. At a port of an area it is
    /// a short road that was made for the purpose, and there is one only where no other road meets that port.
    std::map<std::pair<PieceId, std::size_t>, RoadTip> tips;
    std::map<SignalId, std::size_t> controllers; ///< indices into the map's

    std::size_t add_road(Road road, RoadFacts facts);
    /// Turns the barriers on a road's lanes into objects.
    void add_barriers(std::size_t index);

    /// By the nearest of these, which are not none. One that runs along `heading` comes before one that does not.
    RoadSeat seat_of(std::span<const RoadCopy> copies, Vec3 place, double heading) const;
    /// The seat's turn is that of the traffic that reads it.
    void add_signal(const RoadSeat& seat, MapSignal signal);
    void add_object(const RoadSeat& seat, MapObject object);
    /// With the controller of its group, which a junction may list.
    void add_light(const RoadSeat& seat, const Piece& piece, std::size_t group);
    void add_stop_line(const RoadSeat& seat, double width);
};

/// What the road model puts on and by a piece's roads: obstacles, signs, gantries, stop lines and level crossings.
void add_furniture(MapAssembly& assembly, const LaidPiece& laid, std::span<const RoadCopy> copies);

/// The zebras of a course or an area, and those of its lights that are not among `done`.
void add_lights_and_zebras(MapAssembly& assembly, const LaidPiece& laid, std::span<const RoadCopy> copies,
                           std::span<const SignalHead> done = {});

/// Those of one stretch, as they are drawn.
std::vector<SignalHead> signal_heads(Ground& ground, const LaidPiece& laid, std::size_t stretch);
/// The middle of its lower edge.
Vec3 foot_of(const SignalHead& head);

/// The tips of courses and maps are known.
void add_area(MapAssembly& assembly, const LaidPiece& laid, const Area& area);

} // namespace roadloom
