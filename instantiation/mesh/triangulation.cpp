#include "instantiation/mesh/triangulation.hpp"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

#include <algorithm>
#include <numeric>

namespace roadloom {

std::vector<std::array<std::uint32_t, 3>> delaunay_triangles(std::span<const LatticePoint> points) {
    boost::polygon::default_voronoi_builder builder;
    for (const auto& [x, y] : points)
        builder.insert_point(x, y);
    boost::polygon::voronoi_diagram<double> diagram;
    builder.construct(&diagram);

    // The cells around a Voronoi vertex are the corners of a convex Delaunay face.
    const auto corner = [](const auto* edge) { return static_cast<std::uint32_t>(edge->cell()->source_index()); };
    std::vector<std::array<std::uint32_t, 3>> triangles;
    for (const auto& vertex : diagram.vertices()) {
        const auto* first = vertex.incident_edge();
        for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next())
            triangles.push_back({corner(first), corner(edge), corner(edge->rot_next())});
    }
    return triangles;
}

std::vector<std::array<std::size_t, 3>> polygon_triangles(std::span<const Vec2> corners) {
    std::vector<std::size_t> rest(corners.size());
    std::iota(rest.begin(), rest.end(), 0);
    std::vector<std::array<std::size_t, 3>> triangles;
    // Boost.Geometry has no triangulation. Ears are clipped until a whole round finds none.
    for (std::size_t at = 0, tried = 0; rest.size() >= 3 && tried <= rest.size(); ++tried) {
        at = (at + 1) % rest.size();
        const std::array ear{rest[(at + rest.size() - 1) % rest.size()], rest[at], rest[(at + 1) % rest.size()]};
        const auto left_of_side = [&](std::size_t side, Vec2 point) {
            return cross(corners[ear.at((side + 1) % 3)] - corners[ear.at(side)], point - corners[ear.at(side)]);
        };
        const auto is_inside = [&](std::size_t other) {
            return std::ranges::count(ear, other) == 0 && left_of_side(0, corners[other]) > 0 &&
                   left_of_side(1, corners[other]) > 0 && left_of_side(2, corners[other]) >= 0;
        };
        if (left_of_side(0, corners[ear[2]]) < 0 || std::ranges::any_of(rest, is_inside))
            continue;
        triangles.push_back(ear);
        rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(at));
        tried = 0;
    }
    return triangles;
}

} // namespace roadloom
