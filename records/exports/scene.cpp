#include "records/exports/scene.hpp"

#include "instantiation/mesh/railway_mesh.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/terrain_mesh.hpp"
#include "instantiation/pieces/grid.hpp"
#include "records/exports/glb_file.hpp"
#include "records/exports/plain_shapes.hpp"

#include <fmt/format.h>

#include <map>

namespace roadloom {
namespace {

constexpr int scene_level = 2;      // tiles of 256 m
constexpr double road_cell = 3;     // m
constexpr double by_a_road = 60;    // m within which a tile is made in full detail
constexpr double round_a_map = 300; // m

constexpr Detail near_detail{.cells = 32, .texels = 256, .object_bias = scene_level, .wood_spacing = 12};
constexpr Detail far_detail{.cells = 16, .texels = 64, .wood_spacing = 12};

struct NearestView {
    double distance = 0; // m
    const World* world = nullptr;
};

std::map<Tile, NearestView> tiles_of(const Excerpt& excerpt) {
    std::map<Tile, NearestView> tiles;
    const auto add_disc = [&](Vec2 centre, double radius, const ExcerptView& from) {
        for_squares_around(centre, radius, Tile{scene_level}.size(), [&](GridIndex at) {
            if (const Tile tile{scene_level, at.column, at.row}; tile.distance_to(centre) <= radius) {
                const NearestView now{distance(tile.centre(), from.place), &from.world};
                NearestView& best = tiles.try_emplace(tile, now).first->second;
                best = now.distance < best.distance ? now : best;
            }
        });
    };
    const bool is_route = excerpt.viewpoints.size() > 1;
    for (const ExcerptView& from : excerpt.viewpoints)
        add_disc(from.place, is_route ? std::min(excerpt.visibility, scene_corridor) : excerpt.visibility, from);
    const Piece& first = *excerpt.pieces.front().piece;
    for (const Box& box : first.model().stretch_boxes)
        if (box.x.size() >= 0)
            add_disc(first.placement.to_world(box.middle()), distance(box.middle(), box.low()) + round_a_map,
                     excerpt.viewpoints.front());
    return tiles;
}

std::string group_name(const SignalGroup& group) {
    return group.name.empty() ? fmt::format("group {}", group.turn + 1) : group.name;
}

class SceneBuilder {
public:
    explicit SceneBuilder(const World& world) : ground_(world), scenery_(world) {}

    void add_tile(const Tile& tile, const World& world) {
        ground_.set_world(world);
        scenery_.set_world(world);
        bool has_road = false;
        for (const LaidPiece& laid : *world.pieces) {
            add_roads(tile, laid);
            has_road = has_road || std::ranges::any_of(laid.standing, [&](Range s) {
                           return comes_within(*laid.piece, s, tile.centre(), tile.radius() + by_a_road);
                       });
        }
        const Detail& detail = has_road ? near_detail : far_detail;
        const std::string name = fmt::format("{} {}", tile.column, tile.row);
        const Batches batches = scenery_.batches_near(tile.centre(), tile.radius() + largest_footprint_radius);
        const Mesh terrain = terrain_mesh(ground_, tile, detail);
        file_.add_terrain("terrain", "terrain " + name, terrain, cover_map(ground_, tile, detail, batches));

        const TileObjects objects = tile_objects(batches, tile, terrain, detail);
        file_.add_mesh("buildings", "buildings " + name, objects.mesh);
        file_.add_mesh("plants", "plants " + name, plain_plants(objects, terrain.origin));
        add_signs(objects.signs);
        for (const SceneryObject& model : objects.models)
            file_.add_marker("models", model_of(model)->file.filename().string(), {model.position, model.heading});
    }

    GlbFile& file() { return file_; }

private:
    /// Those whose middle lies in the tile.
    void add_roads(const Tile& tile, const LaidPiece& laid) {
        const Piece& piece = *laid.piece;
        for (const std::size_t stretch : all_stretches_near(piece, tile.centre(), tile.radius() + 1))
            if (tile.contains(middle_of(piece, stretch))) {
                add_road(piece, piece.road_id(piece.stretch(stretch).road),
                         road_part(ground_, laid, stretch, road_cell));
                add_barriers({&laid, stretch});
            }
        for (const RoadEnd& end : road_ends(laid))
            if (tile.contains(end.pose.position.plan()))
                file_.add_mesh("roads", "barrier", road_end_mesh(end));
    }

    void add_road(const Piece& piece, std::string_view id, const RoadPart& part) {
        const std::string name = id.empty() ? piece.node().name : fmt::format("{}.{}", piece.node().name, id);
        file_.add_mesh("roads", name, part.mesh);
        add_signs(part.signs);
        for (const SignalHead& head : part.signals)
            file_.add_marker("traffic lights", name + " " + group_name(piece.model().signal_groups[head.id.group]),
                             {head.position, head.heading});
    }

    /// Upright, and each a mesh of its own about its pivot.
    void add_barriers(const LaidStretch& stretch) {
        for (const LevelCrossing& crossing : crossings_on(stretch))
            for (const BarrierPost& post : barrier_posts(stretch.piece(), crossing)) {
                Mesh boom{post.pivot()};
                add_boom(boom, post, 0);
                file_.add_mesh("roads", "half barrier", boom);
            }
    }

    void add_signs(const std::vector<SignBoard>& boards) {
        for (const SignBoard& board : boards)
            file_.add_mesh("signs", sign_name(board.sign), plain_sign(board));
    }

    Ground ground_;
    Scenery scenery_;
    GlbFile file_;
};

} // namespace

std::string scene_bytes(const Excerpt& excerpt) {
    const std::map<Tile, NearestView> tiles = tiles_of(excerpt);
    // The ground and the scenery keep their work from one world to the next later one.
    std::vector<std::pair<const World*, Tile>> in_order;
    in_order.reserve(tiles.size());
    for (const auto& [tile, sighting] : tiles)
        in_order.emplace_back(sighting.world, tile);
    std::ranges::sort(in_order);

    const ExcerptView& start = excerpt.viewpoints.front();
    SceneBuilder builder(start.world);
    builder.file().add_marker("start", "driver",
                              {at_height(start.place, Ground(start.world).at(start.place).z), excerpt.start_heading});
    for (const auto& [world, tile] : in_order)
        builder.add_tile(tile, *world);
    return builder.file().bytes();
}

} // namespace roadloom
