#include "instantiation/mesh/furniture_mesh.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/tunnel_mesh.hpp"

namespace roadloom {

void add_pole(Mesh& mesh, Vec3 foot, Range z, double radius) {
    add_revolved(mesh, {foot, 0}, {{z.low, radius}, {z.high, radius}}, 5, galvanised);
}

RoadPart road_part(Ground& ground, const LaidPiece& laid, std::size_t stretch, double cell) {
    RoadPart part{laid.piece->area() ? area_mesh(ground, *laid.piece, cell)
                                     : stretch_mesh(ground, laid, stretch, cell)};
    const Furnishing at{ground, laid, stretch, cell};
    add_structures(part, at);
    add_lane_furniture(part, at);
    add_junction_paint(part, at);
    add_obstacles(part, at);
    add_level_crossings(part, at);
    add_street_lamps(part, at);
    add_signal_posts(part, at);
    add_sign_posts(part, at);
    mark_tunnel_vertices(part.mesh, at);
    return part;
}

} // namespace roadloom
