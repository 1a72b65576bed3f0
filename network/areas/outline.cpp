#include "network/areas/outline.hpp"

#include "network/areas/lane_flanks.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double outline_margin = 2;    ///< m beside the roads
constexpr double widest_facet = pi / 3; ///< rad between the directions in which neighbouring sides face
constexpr double shortest_side = 1e-3;  ///< m

/// m by which a port's corners, and the margin beside them, reach along a heading more than its middle does.
double corner_lead(const AreaPort& port, double heading) {
    const double left = std::sin(heading - port.pose.heading);
    return std::abs(left) * (port.cross_section.width(left > 0 ? Side::left : Side::right) + outline_margin);
}

/// What lies no further than `limit` m along a direction.
std::vector<Vec2> clipped(const std::vector<Vec2>& polygon, Vec2 outward, double limit) {
    std::vector<Vec2> kept;
    for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
        const Vec2 from = polygon[corner];
        const Vec2 to = polygon[(corner + 1) % polygon.size()];
        const double first = dot(outward, from) - limit;
        const double second = dot(outward, to) - limit;
        if (first <= 0)
            kept.push_back(from);
        if ((first <= 0) != (second <= 0))
            kept.push_back(from + first / (first - second) * (to - from));
    }
    return kept;
}

std::vector<Vec2> edge_points(const Area& area) {
    std::vector<Vec2> points;
    for (const Road& road : area.roads)
        for (const double s : sample_places(road.length()))
            for (const double t : {road.edges(s).low, road.edges(s).high})
                points.push_back(road.point(s, t).plan());
    return points;
}

/// The headings that the sides between the ports face in.
std::vector<double> facet_headings(const Area& area) {
    std::vector<double> ports;
    ports.reserve(area.ports.size() + 1);
    for (const AreaPort& port : area.ports)
        ports.push_back(port.pose.heading);
    std::ranges::sort(ports);
    ports.push_back(ports.front() + 2 * pi);
    std::vector<double> facets;
    for (std::size_t port = 0; port + 1 < ports.size(); ++port) {
        const int parts = static_cast<int>(std::ceil((ports[port + 1] - ports[port]) / widest_facet));
        for (int part = 1; part < parts; ++part)
            facets.push_back(std::lerp(ports[port], ports[port + 1], 1.0 * part / parts));
    }
    return facets;
}

} // namespace

std::vector<double> convex_reaches(std::span<const AreaPort> ports, std::vector<double> reaches) {
    for (bool has_grown = true; std::exchange(has_grown, false);)
        for (std::size_t port = 0; port < ports.size(); ++port) {
            double needed = reaches[port];
            for (std::size_t other = 0; other < ports.size(); ++other)
                needed =
                    std::max(needed, reaches[other] * std::cos(ports[port].pose.heading - ports[other].pose.heading) +
                                         corner_lead(ports[other], ports[port].pose.heading));
            needed = std::ceil(needed - 1e-9);
            has_grown = has_grown || needed > reaches[port];
            reaches[port] = needed;
        }
    return reaches;
}

double least_common_reach(std::span<const AreaPort> ports) {
    double least = 0;
    for (const AreaPort& port : ports)
        for (const AreaPort& other : ports)
            if (&other != &port)
                least = std::max(least, corner_lead(other, port.pose.heading) /
                                            (1 - std::cos(port.pose.heading - other.pose.heading)));
    return least;
}

void add_outline(Area& area) {
    const std::vector<Vec2> points = edge_points(area);
    const double far = 2 * norm(std::ranges::max(points, {}, [](Vec2 point) { return norm(point); }));
    std::vector<Vec2> outline{{-far, -far}, {far, -far}, {far, far}, {-far, far}};
    for (const AreaPort& port : area.ports)
        outline = clipped(outline, direction(port.pose.heading), norm(port.pose.position));
    for (const double heading : facet_headings(area)) {
        const auto along = [outward = direction(heading)](Vec2 point) { return dot(outward, point); };
        outline = clipped(outline, direction(heading), along(std::ranges::max(points, {}, along)) + outline_margin);
    }
    for (std::size_t corner = 0; corner < outline.size(); ++corner) {
        if (distance(outline[corner], outline[(corner + 1) % outline.size()]) > shortest_side)
            area.outline.push_back(outline[corner]);
        area.width = std::max(area.width, 2 * std::abs(outline[corner].x));
        area.length = std::max(area.length, 2 * std::abs(outline[corner].y));
    }
}

} // namespace roadloom
