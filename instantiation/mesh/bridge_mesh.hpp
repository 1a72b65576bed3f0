// What carries a road or an area over the land.
#pragma once

#include "instantiation/mesh/furnishing.hpp"

namespace roadloom {

/// The piers, abutments and walkways of a stretch. Its slab and railings are a part of the road's own mesh.
void add_bridges(Mesh& mesh, const Furnishing& at);

/// The slab, parapets, piers and abutments of an area, whose roads are in the mesh already.
void add_deck(Mesh& mesh, const Furnishing& at);

} // namespace roadloom
