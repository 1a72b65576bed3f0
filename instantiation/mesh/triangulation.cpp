#include "instantiation/mesh/triangulation.hpp"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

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

} // namespace roadloom
