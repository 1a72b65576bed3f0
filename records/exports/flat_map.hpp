#pragma once

#include "instantiation/pieces/world.hpp"

namespace roadloom {

/// The pieces as one map in the world's frame, without what complete_map() derives.
///
/// A course is a road. An area is a junction with one connecting road for each route, and with its other strips as
/// roads that are linked to nothing. The first map among the pieces keeps the ids that are numbers; all else is
/// numbered, and named as in queries.
Map flat_map(const World& world);

} // namespace roadloom
