// Plants, as instances of shapes that the viewer has.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/detail.hpp"
#include "instantiation/scenery/scenery.hpp"

namespace roadloom {

/// From `grass` on they are tufts.
enum class Growth : std::uint8_t { spruce, pine, broadleaf, birch, bush, grass, flowers, grain, maize, rapeseed };

struct Plant {
    Vec3 position;     ///< m
    double width = 0;  ///< m
    double height = 0; ///< m
    Growth growth = Growth::bush;
    std::uint8_t variant = 0; ///< picks among shapes and headings
    Colour colour;
    Colour trim_colour; ///< of a trunk, or of what else is not leaf
};

/// Of a tree or a bush.
Plant plant_of(const SceneryObject& object);

/// The bushes of a wild hedge.
void add_hedge_bushes(std::vector<Plant>& plants, const SceneryObject& hedge, double spacing);

/// Grass and crops on a tile, so many for each square metre.
std::vector<Plant> tufts_on(Ground& ground, const Tile& tile, double density);

} // namespace roadloom
