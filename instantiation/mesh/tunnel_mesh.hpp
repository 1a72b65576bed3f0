// Tunnels. Each is a lining within a box-shaped shell. The terrain is cut away between the two, so that it leaves no
// gap and shows in no bore, however coarse it is.
#pragma once

#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/pieces/stations.hpp"
#include "instantiation/pieces/structures.hpp"

namespace roadloom {

/// m between a tunnel's lamps. data/shaders/common.frag puts their light at the same places.
inline constexpr double tunnel_lamp_spacing = 10;

/// Where a bore's walls stand, m to the left in plan.
class BoreWalls {
public:
    BoreWalls(const Piece& piece, std::size_t road_index, const Bore& bore);

    Range at(const Station& station) const { return fixed_.value_or(station.edges.widened(tunnel_margin)); }

private:
    std::optional<Range> fixed_; // of a map, whose verges may be far wider than its tunnel
};

/// Close enough for the lining and the terrain's hole to agree, whatever their levels of detail.
std::vector<Station> bore_stations(const Piece& piece, const Stretch& part, double cell);

/// m from a bore's two portals. Where it has none, they count from far beyond the piece's end.
std::array<float, 2> from_portals(const Bore& bore, double s);

void add_tunnels(Mesh& mesh, const Furnishing& at);

/// Tells the vertices in and before a tunnel where they are. It comes after all that adds to the mesh.
void mark_tunnel_vertices(Mesh& mesh, const Furnishing& at);

} // namespace roadloom
