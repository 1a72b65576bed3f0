#include "instantiation/ground/deck.hpp"

#include "instantiation/pieces/stations.hpp"

namespace roadloom {
namespace {

constexpr double flattest_corner = 0.001; // m off the line between its neighbours

/// Andrew's monotone chain. Boost.Geometry would keep the corners that rounding makes along a port's side.
std::vector<Vec2> hull_of(std::vector<Vec2> points) {
    const auto in_millimetres = [](Vec2 point) { return std::pair(std::round(1000 * point.x), point.y); };
    std::ranges::sort(points, {}, in_millimetres);
    std::vector<Vec2> hull;
    for (int half = 0; half < 2 && !points.empty(); ++half) {
        const std::size_t first = hull.size();
        for (const Vec2 point : points) {
            while (hull.size() >= first + 2 && cross(hull.back() - hull.end()[-2], point - hull.end()[-2]) <=
                                                   flattest_corner * distance(point, hull.end()[-2]))
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

} // namespace

Deck::Deck(const Piece& area) : piece(&area) {
    std::vector<Vec2> edges;
    for (std::size_t road = 0; road < area.roads().size(); ++road)
        for (const Station& station : stations(area, road, {0, area.roads()[road].length()}))
            for (const double left : {station.edges.low, station.edges.high})
                edges.push_back(area.placement.to_local(station.at(left)));
    corners = hull_of(std::move(edges));
}

bool Deck::holds(Vec2 point, double inset) const {
    const Vec2 local = piece->placement.to_local(point);
    for (std::size_t i = 0; i < corners.size(); ++i)
        if (const Vec2 side = corners[(i + 1) % corners.size()] - corners[i];
            cross(side, local - corners[i]) < inset * norm(side))
            return false;
    return !corners.empty();
}

} // namespace roadloom
