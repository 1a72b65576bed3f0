// Bridges, decks, tunnels, and what a map builds beside its roads.
#include "instantiation/mesh/bridge_mesh.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/tunnel_mesh.hpp"

namespace roadloom {

void add_structures(RoadPart& part, const Furnishing& at) {
    const Piece& piece = at.piece();
    if (is_deck(at.laid))
        add_deck(part.mesh, at);
    if (piece.area())
        return;
    add_bridges(part.mesh, at);
    add_tunnels(part.mesh, at);
    if (piece.map())
        add_structures(part.mesh, piece, piece.stretch(at.stretch), at.cell);
}

} // namespace roadloom
