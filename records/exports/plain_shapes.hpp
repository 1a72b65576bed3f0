// Triangles for what the viewer draws with pictures of its own.
#pragma once

#include "instantiation/mesh/object_mesh.hpp"

namespace roadloom {

/// A tile's trees and their stand-ins.
Mesh plain_plants(const TileObjects& objects, Vec3 origin);

/// The sign's outline in its colours, without letters or symbols.
Mesh plain_sign(const SignBoard& board);

} // namespace roadloom
