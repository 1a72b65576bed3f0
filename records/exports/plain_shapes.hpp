// Triangles for what the viewer draws with pictures of its own.
#pragma once

#include "instantiation/mesh/furniture_mesh.hpp"
#include "instantiation/mesh/plants.hpp"

namespace roadloom {

void add_plain_plant(Mesh& mesh, const Plant& plant);

/// The sign's outline in its colours, without letters or symbols.
Mesh plain_sign(const SignBoard& board);

} // namespace roadloom
