// Which of a road's vertices a tunnel shades and lights.
#include "instantiation/mesh/tunnel_mesh.hpp"

namespace roadloom {
namespace {

constexpr double within_shell = tunnel_shell / 2; // m beyond the lining that still count as inside
constexpr double lowest_inside = -1;              // m
constexpr double lamp_spill = 20;                 // m before a portal, where its light has ended

/// A vertex's s, where it lies within the section of the bore, drawn on along the road.
std::optional<double> s_within_section(const Piece& piece, const Stretch& stretch, const BoreWalls& walls, Vec3 point) {
    const Road& road = piece.roads()[stretch.road];
    const Range near = stretch.s.widened(lamp_spill).within({0, road.length()});
    const Station station = station_at(piece, road, road.line->closest(piece.placement.to_local(point.plan()), near).s);
    const double left = cross(station.tangent, point.plan() - station.position);
    const double above = point.z - station.z - left * station.cross_slope;
    if (!walls.at(station).widened(within_shell).contains(left) ||
        !Range{lowest_inside, tunnel_crown + within_shell}.contains(above))
        return std::nullopt;
    return station.s;
}

} // namespace

void mark_tunnel_vertices(Mesh& mesh, const Furnishing& at) {
    const Piece& piece = at.piece();
    if (piece.area())
        return;
    const Stretch own = piece.stretch(at.stretch);
    const std::vector<Bore> bores = bores_on(at.ground.world(), at.laid, own.road, own.s.widened(lamp_spill));
    if (bores.empty())
        return;
    const BoreWalls walls(piece, own.road, bores.front());
    std::vector<std::optional<double>> places;
    places.reserve(mesh.vertices.size());
    for (std::uint32_t vertex = 0; vertex < mesh.vertices.size(); ++vertex)
        places.push_back(s_within_section(piece, own, walls, mesh.position(vertex)));

    // The distances run linearly over a triangle only if its corners count from one bore's portals.
    std::vector<const Bore*> taken_by(mesh.vertices.size());
    for (auto& triangle : mesh.triangles) {
        if (!std::ranges::all_of(triangle, [&](std::uint32_t vertex) { return places[vertex].has_value(); }))
            continue;
        const double middle = (*places[triangle[0]] + *places[triangle[1]] + *places[triangle[2]]) / 3;
        const Bore& bore =
            *std::ranges::max_element(bores, {}, [&](const Bore& each) { return each.depth_at(middle); });
        for (std::uint32_t& vertex : triangle) {
            const double s = *places[vertex];
            if (taken_by[vertex] == nullptr) {
                taken_by[vertex] = &bore;
            } else if (taken_by[vertex] != &bore) {
                mesh.vertices.push_back(mesh.vertices[vertex]);
                vertex = static_cast<std::uint32_t>(mesh.vertices.size() - 1);
            }
            mesh.vertices[vertex].in_tunnel = from_portals(bore, s);
        }
    }
}

} // namespace roadloom
