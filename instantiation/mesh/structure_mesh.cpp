// Piers, decks and tunnels.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"

namespace roadloom {

namespace {

constexpr double pier_spacing = 25; // m

/// None stands on or beside a road below.
void add_pier(Mesh& mesh, Ground& ground, const Piece& piece, std::size_t index, double s) {
    const Range t = piece.roads()[index].edges(s);
    const RoadPoint top = road_point(piece, index, s, t.middle());
    const Placement place(top.position, top.heading);
    double depth = 0;
    for (int probe = 0; probe < 15; ++probe) {
        const auto [across, along] = std::div(probe, 3);
        const Vec2 point = place.to_world(Vec2{3.0 * (along - 1), (across - 2) * (t.size() / 8 + 1)});
        const double z = ground.at(point).z;
        if (const auto road = ground.nearest_road(point, z);
            road && road->distance == 0 && road->position.h > -1 && top.position.z - z > 1)
            return;
        depth = std::max(depth, top.position.z - z);
    }
    if (depth > 1.5)
        add_box(mesh, place, {-0.5, -t.size() / 4, -depth - 5}, {0.5, t.size() / 4, -0.8},
                {{164, 162, 156}, Layer::base, Finish::concrete});
}

} // namespace

void add_structures(RoadPart& part, const Furnishing& at) {
    const Piece& piece = at.piece();
    if (piece.area())
        return;
    const Stretch own = piece.stretch(at.stretch);
    every(pier_spacing, parts_within(at.laid.bridges_on(own.road), own.s),
          [&](double s) { add_pier(part.mesh, at.ground, piece, own.road, s); });
    if (piece.map())
        add_structures(part.mesh, piece, own, at.cell);
}

} // namespace roadloom
