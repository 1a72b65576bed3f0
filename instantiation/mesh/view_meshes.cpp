#include "instantiation/mesh/view_meshes.hpp"

#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/sign_mesh.hpp"
#include "instantiation/mesh/terrain_mesh.hpp"

#include <atomic>
#include <bit>
#include <functional>
#include <future>
#include <map>

namespace roadloom {
namespace {

/// A part, named by a hash of all that it is made from.
struct Recipe {
    Key name;
    std::function<Part(Ground&)> make;
};

Key with_numbers(Key key, std::initializer_list<double> numbers) {
    for (const double number : numbers)
        key = key.with(std::bit_cast<std::uint64_t>(number));
    return key;
}

Key with_tile(Key key, const Tile& tile) {
    return with_numbers(key, {tile.size(), tile.corner().x, tile.corner().y});
}

Key with_stretch(Key key, const LaidPiece& laid, std::size_t stretch) {
    key = key.with(laid.piece->id).with(stretch);
    if (laid.piece->map())
        return key;
    for (const auto* ranges : {&laid.standing, &laid.bridges}) {
        key = key.with("ranges");
        for (const Range part : parts_within(*ranges, stretch_range(laid.piece->road, stretch)))
            key = with_numbers(key, {part.low, part.high});
    }
    return key;
}

/// The roads that reach the tile, and some heights, which tell when the far ground has changed.
Key terrain_name(Ground& ground, const Tile& tile) {
    Key key = with_tile(Key().with("terrain"), tile);
    for (const LaidPiece& laid : *ground.world().pieces) {
        const Piece& piece = *laid.piece;
        if (!piece.area())
            for (const std::size_t stretch : stretches_near(piece, tile.centre(), tile.radius() + piece.reach))
                key = with_stretch(key, laid, stretch);
        else if (tile.distance_to(piece.centre) <= piece.radius + piece.reach)
            key = key.with(piece.id).with(laid.bridges.size());
    }
    const int steps = std::min(1 << tile.level, 16);
    for (int row = 0; row <= steps; ++row)
        for (int column = 0; column <= steps; ++column)
            key =
                with_numbers(key, {ground.at(tile.corner() + (tile.size() / steps) * Vec2{1.0 * column, 1.0 * row}).z});
    return key;
}

/// A face that came over a channel or from a study may name a gantry that is not there.
bool lies_in(const SignFace& face, const Piece& piece, std::size_t stretch) {
    if (face.piece != piece.id)
        return false;
    const auto [road, s] = piece.stretch(stretch);
    const std::vector<Gantry>& gantries = piece.model().facts[road].gantries;
    return face.road == road && face.gantry < gantries.size() && s.contains(gantries[face.gantry].s);
}

/// `name` tells the road's own form.
Recipe road_recipe(const LaidPiece& laid, std::size_t stretch, double cell, Key name, std::vector<SignFace> faces) {
    std::erase_if(faces, [&](const SignFace& face) { return !lies_in(face, *laid.piece, stretch); });
    for (const auto& face : faces) {
        const auto& [limit, closed, warning, text, arrow] = face.shown;
        name = with_numbers(name.with(face.gantry).with(closed).with(warning).with(text),
                            {limit, static_cast<double>(arrow)});
    }
    return {with_numbers(name, {cell}), [=, &laid](Ground& ground) {
                RoadPart part = road_part(ground, laid, stretch, cell);
                if (!faces.empty() && Furnishing{ground, laid, stretch, cell}.shows_signs())
                    show_faces(part, laid, stretch, faces);
                return part;
            }};
}

void add_road_recipes(std::vector<Recipe>& recipes, const LaidPiece& laid, const View& view, const Detail& detail,
                      const std::vector<SignFace>& faces) {
    const Piece& piece = *laid.piece;
    for (const std::size_t stretch : stretches_near(piece, view.centre, view.radius)) {
        const auto [road, limits] = piece.stretch(stretch);
        const Foot foot = piece.roads()[road].line->closest(piece.placement.to_local(view.centre), limits);
        Key name = with_stretch(Key().with("stretch"), laid, stretch);
        for (const std::size_t port : {begin_port, end_port}) // signs and arrows follow from the neighbours
            if (piece.course() && laid.joins[port] && limits.widened(50).contains(piece.port_s(port)))
                name = name.with(laid.joins[port]->piece);
        recipes.push_back(road_recipe(laid, stretch, detail.cell(road_level(foot.distance)), name, faces));
    }
    if (const double away = distance(piece.centre, view.centre) - piece.radius; piece.area() && away <= view.radius)
        recipes.push_back(road_recipe(laid, 0, detail.cell(road_level(away)),
                                      Key().with("area").with(piece.id).with(laid.bridges.size()), faces));
    for (const RoadEnd& end : road_ends(laid))
        if (const Vec3 at = end.pose.position; distance(at.plan(), view.centre) <= view.radius)
            recipes.push_back({with_numbers(Key().with("end").with(piece.id), {at.x, at.y, end.pose.heading}),
                               [=](Ground&) { return RoadPart{road_end_mesh(end)}; }});
}

/// A batch, and the box that holds its objects' positions.
struct BoxedBatch {
    std::shared_ptr<const SceneryBatch> batch;
    Range x{HUGE_VAL, -HUGE_VAL};
    Range y{HUGE_VAL, -HUGE_VAL};

    explicit BoxedBatch(std::shared_ptr<const SceneryBatch> boxed) : batch(std::move(boxed)) {
        for (const SceneryObject& object : batch->objects) {
            x = x.including(object.position.x);
            y = y.including(object.position.y);
        }
    }

    bool touches(const Tile& tile) const {
        const double reach = tile.size() / 2 + largest_footprint_radius;
        return x.widened(reach).contains(tile.centre().x) && y.widened(reach).contains(tile.centre().y);
    }
};

/// A batch's address can name it, as the part keeps it alive.
Recipe tile_recipe(const Tile& tile, Key name, std::span<const BoxedBatch> boxes, const Detail& detail) {
    Batches batches;
    for (const BoxedBatch& box : boxes)
        if (box.touches(tile)) {
            batches.push_back(box.batch);
            name = name.with(reinterpret_cast<std::uintptr_t>(box.batch.get()));
        }
    return {name, [=](Ground& ground) {
                TilePart part{
                    tile, terrain_mesh(ground, tile, detail), cover_map(ground, tile, detail, batches), {}, batches};
                part.objects = tile_objects(batches, tile, part.mesh, detail);
                if (tile.level == 0)
                    part.objects.tufts = tufts_on(ground, tile, detail.tufts);
                return part;
            }};
}

} // namespace

struct ViewMeshes::State {
    Detail detail;
    unsigned threads = 1;
    std::vector<Ground> grounds; ///< one for each thread
    std::optional<Scenery> scenery;
    std::map<Tile, Key> terrain_names; ///< in the present world
    std::map<std::uint64_t, std::shared_ptr<const Part>> kept;

    void set_world(const World& world) {
        if (!scenery)
            scenery.emplace(world);
        while (grounds.size() < threads)
            grounds.emplace_back(world);
        if (const World& last = grounds[0].world(); last.pieces != world.pieces || last.far_ground != world.far_ground)
            terrain_names.clear();
        scenery->set_world(world);
        for (Ground& ground : grounds)
            ground.set_world(world);
    }

    void add_tile_recipes(std::vector<Recipe>& recipes, const View& view) {
        std::vector<BoxedBatch> boxes;
        for (auto& batch : scenery->batches_near(view.centre, view.radius))
            boxes.emplace_back(std::move(batch));
        std::map<Tile, Key> names;
        for (const Tile& tile : tiles_in(view)) {
            const auto known = terrain_names.find(tile);
            names[tile] = known != terrain_names.end() ? known->second : terrain_name(grounds[0], tile);
            recipes.push_back(tile_recipe(tile, names[tile], boxes, detail));
        }
        terrain_names = std::move(names);
    }

    Parts parts_for(const std::vector<Recipe>& recipes) {
        std::atomic<std::size_t> next = 0;
        Parts parts(recipes.size());
        const auto work = [&](Ground& ground) {
            for (std::size_t i = next++; i < recipes.size(); i = next++) {
                const auto known = kept.find(recipes[i].name.bits());
                parts[i] = known != kept.end() ? known->second : std::make_shared<const Part>(recipes[i].make(ground));
            }
        };
        std::vector<std::future<void>> helpers;
        for (Ground& ground : std::span(grounds).subspan(1))
            helpers.push_back(std::async(std::launch::async, work, std::ref(ground)));
        work(grounds[0]);
        for (std::future<void>& helper : helpers)
            helper.get();
        return parts;
    }
};

ViewMeshes::ViewMeshes(const Detail& detail, unsigned threads)
    : state_(std::make_unique<State>(State{.detail = detail, .threads = std::max(threads, 1U)})) {}

ViewMeshes::~ViewMeshes() = default;

Parts ViewMeshes::update(const World& world, const View& view, const std::vector<SignFace>& faces) {
    state_->set_world(world);
    std::vector<Recipe> recipes;
    for (const LaidPiece& laid : *world.pieces)
        add_road_recipes(recipes, laid, view, state_->detail, faces);
    state_->add_tile_recipes(recipes, view);
    Parts parts = state_->parts_for(recipes);

    state_->kept.clear();
    for (std::size_t i = 0; i < parts.size(); ++i)
        state_->kept[recipes[i].name.bits()] = parts[i];
    return parts;
}

} // namespace roadloom
