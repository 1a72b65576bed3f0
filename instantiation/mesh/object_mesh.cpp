#include "instantiation/mesh/object_mesh.hpp"

#include "instantiation/mesh/building_mesh.hpp"
#include "instantiation/mesh/facet.hpp"
#include "instantiation/mesh/railway_mesh.hpp"

#include <algorithm>
#include <map>

namespace roadloom {
namespace {

constexpr double widest_clipped_hedge = 1.5; // m

/// Keeps one of the trees in each square of `spacing` m, and widens it to stand for the rest.
/// Those within `open_depth` m of their road all stay.
std::vector<SceneryObject> merged(const std::vector<SceneryObject>& objects, double spacing, double open_depth) {
    std::vector<SceneryObject> kept;
    std::map<std::pair<double, double>, std::size_t> by_square;
    for (const SceneryObject& object : objects) {
        if (!object.placed && is_tree(object.look.kind->shape) && object.from_road >= open_depth) {
            const auto [square, is_first] = by_square.try_emplace(
                {std::floor(object.position.x / spacing), std::floor(object.position.y / spacing)}, kept.size());
            if (!is_first) {
                ObjectLook& look = kept[square->second].look;
                look.width = std::max(look.width,
                                      std::min({std::hypot(look.width, object.look.width), spacing / 2, look.height}));
                continue;
            }
        }
        kept.push_back(object);
    }
    return kept;
}

void seat_on(const Mesh& terrain, std::vector<SceneryObject>& objects) {
    const auto x_of = [](const SceneryObject& object) { return object.position.x; };
    std::ranges::stable_sort(objects, {}, x_of);
    for (const auto& [i, j, k] : terrain.triangles) {
        const Facet facet(terrain.position(i), terrain.position(j), terrain.position(k));
        for (auto object = std::ranges::lower_bound(objects, facet.x.low, {}, x_of);
             object != objects.end() && x_of(*object) <= facet.x.high; ++object)
            if (facet.covers(object->position.plan()))
                object->position.z -= facet.height_of(object->position);
    }
}

void add_clipped_hedge(Mesh& mesh, const SceneryObject& hedge, double depth) {
    const ObjectLook& look = hedge.look;
    add_box(mesh, {hedge.position, hedge.heading}, {-look.length / 2, -look.width / 2, -depth},
            {look.length / 2, look.width / 2, look.height}, {look.colour, Layer::base, Finish::leaves},
            {0.05, look.width / 6});
}

void add_text_sign(TileObjects& objects, const SceneryObject& sign, double depth) {
    const Placement place(sign.position, sign.heading);
    const double half = sign.look.width / 2;
    objects.signs.push_back(sign_board({SignKind::text, sign.placed ? sign.placed->text : ""}, place,
                                       {sign.look.width, half}, sign.look.height));
    for (const double y : {-0.7 * half, 0.7 * half})
        add_pole(objects.mesh, place.to_world(Vec3{0.06, y, 0}), {-depth, sign.look.height - 0.05});
}

} // namespace

TileObjects tile_objects(const Batches& batches, const Tile& tile, const Mesh& terrain, const Detail& detail) {
    const int level = tile.level - detail.object_bias;
    const double distance = std::ldexp(finest_tile_size, level); // at least, and as if there were no bias

    std::vector<SceneryObject> objects;
    for (const auto& batch : batches)
        for (const SceneryObject& object : batch->objects)
            if (tile.contains(object.position.plan()) && (object.placed || object.look.height > distance / 170))
                objects.push_back(object);
    if (level >= 2 || detail.wood_spacing > 0)
        objects =
            merged(objects, std::max(distance / 20, detail.wood_spacing * std::pow(1.45, level)), level >= 2 ? 0 : 12);
    seat_on(terrain, objects);

    TileObjects result{{terrain.origin}};
    std::vector<Plant>& plants = tile.level < detail.object_bias ? result.trees : result.stand_ins;
    for (const SceneryObject& object : objects) {
        const Shape shape = object.look.kind->shape;
        const double depth = object.base_depth + detail.cell(tile.level) / 30; // to where a coarse terrain may lie
        if (model_of(object) != nullptr && (object.placed || level < 2))
            result.models.push_back(object);
        else if (shape == Shape::house || shape == Shape::barn)
            add_building(result.mesh, object, depth, level < 1 && detail.has_trim);
        else if (shape == Shape::block)
            add_block(result.mesh, object, depth, level < 1);
        else if (shape == Shape::track || shape == Shape::portal)
            add_track(result.mesh, object, depth, level < 1);
        else if (shape == Shape::sign)
            add_text_sign(result, object, depth);
        else if (shape == Shape::hedge && object.look.width <= widest_clipped_hedge)
            add_clipped_hedge(result.mesh, object, depth);
        else if (shape == Shape::hedge)
            add_hedge_bushes(plants, object, level < 0 ? 2.2 : level < 1 ? 3.2 : 5.5);
        else
            plants.push_back(plant_of(object));
    }
    return result;
}

const Model* model_of(const SceneryObject& object) {
    return (object.placed && object.placed->model ? object.placed->model : object.look.kind->model).get();
}

} // namespace roadloom
