#include "instantiation/mesh/plants.hpp"

#include "instantiation/mesh/cover_map.hpp"

namespace roadloom {
namespace {

Growth growth_of(Shape shape) {
    switch (shape) {
    case Shape::conifer:
        return Growth::spruce;
    case Shape::pine:
        return Growth::pine;
    case Shape::broadleaf:
        return Growth::broadleaf;
    case Shape::birch:
        return Growth::birch;
    default:
        return Growth::bush;
    }
}

std::uint8_t variant_of(Key key) {
    return static_cast<std::uint8_t>(key.bits());
}

/// Nothing where the ground is bare.
std::optional<Plant> tuft_at(Vec3 place, const Cover& cover, Key key) {
    const double size = key.with("size").between(0.75, 1.2);
    const Colour colour = scaled(cover.colour, mottling(place.plan()) * key.with("shade").between(0.95, 1.12));
    const auto tuft = [&](Growth growth, double width, double height, Colour trim) {
        return Plant{place, width * size, height * size, growth, variant_of(key), colour, trim};
    };
    if (cover.crop != Crop::none && crop_lines(cover, 0.3) < 0.9)
        return std::nullopt;
    switch (cover.crop) {
    case Crop::grain:
        return tuft(Growth::grain, 1.7, 0.75, colour);
    case Crop::maize:
        return tuft(Growth::maize, 1.6, 1.2, colour);
    case Crop::rapeseed:
        return tuft(Growth::rapeseed, 1.7, 0.85, {96, 128, 56});
    default:
        break;
    }
    if (cover.surface != Surface::grass && cover.surface != Surface::forest)
        return std::nullopt;
    const bool flowers = cover.surface == Surface::grass && key.with("flowers").unit() < 0.06;
    return tuft(flowers ? Growth::flowers : Growth::grass, 0.9, 0.36,
                key.with("petals").unit() < 0.5 ? Colour{236, 234, 220} : Colour{230, 200, 60});
}

} // namespace

Plant plant_of(const SceneryObject& object) {
    const Key key = Key(object.piece).with(object.number);
    const ObjectLook& look = object.look;
    const Growth growth = growth_of(look.kind->shape);
    const double sunk = std::min(object.base_depth, 0.3 * look.height) / 2;
    return {object.position - Vec3{0, 0, sunk},
            look.width,
            look.height + sunk,
            growth,
            variant_of(key),
            scaled(look.colour, key.with("shade").between(0.88, 1.14)),
            look.trim_colour};
}

void add_hedge_bushes(std::vector<Plant>& plants, const SceneryObject& hedge, double spacing) {
    const ObjectLook& look = hedge.look;
    const int count = static_cast<int>(std::ceil(look.length / spacing));
    const double sunk = hedge.base_depth / 2;
    for (int index = 0; index < count; ++index) {
        const Key key = Key(hedge.piece).with(hedge.number).with(index);
        const Vec2 offset = look.length * ((index + 0.5) / count - 0.5) * direction(hedge.heading);
        plants.push_back({hedge.position + at_height(offset, -sunk), std::max(1.3 * look.width, 1.6 * spacing),
                          look.height * key.between(0.85, 1.3) + sunk, Growth::bush, variant_of(key),
                          scaled(look.colour, key.with("shade").between(0.85, 1.2)), look.trim_colour});
    }
}

std::vector<Plant> tufts_on(Ground& ground, const Tile& tile, double density) {
    const int side = static_cast<int>(tile.size() * std::sqrt(density));
    const Key tile_key = Key(static_cast<std::uint64_t>(tile.column)).with(static_cast<std::uint64_t>(tile.row));
    std::vector<Plant> tufts;
    for (int index = 0; index < side * side; ++index) {
        const Key key = tile_key.with(index);
        const auto [row, column] = std::div(index, side);
        const Vec2 point =
            tile.corner() + tile.size() / side * Vec2{column + key.with("x").unit(), row + key.with("y").unit()};
        const GroundSample sample = ground.at(point);
        const auto tuft = tuft_at(at_height(point, sample.z - 0.03), sample.cover, key);
        const auto is_paved = [&](Vec2 step) { // or under the end of a bridge
            return ground.at(at_height(point + step, sample.z + 1)).cover.surface <= Surface::pavement;
        };
        if (tuft && sample.normal.z > 0.85 &&
            std::ranges::none_of(std::array<Vec2, 4>{{{0.7, 0}, {-0.7, 0}, {0, 0.7}, {0, -0.7}}}, is_paved))
            tufts.push_back(*tuft);
    }
    return tufts;
}

} // namespace roadloom
