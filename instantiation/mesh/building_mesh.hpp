#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/scenery/scenery.hpp"

namespace roadloom {

/// A house or a barn, in a style of its own. Its walls reach `depth` m below its position.
void add_building(Mesh& mesh, const SceneryObject& building, double depth, bool with_details);

/// The same for a block of several storeys.
void add_block(Mesh& mesh, const SceneryObject& block, double depth, bool with_details);

} // namespace roadloom
