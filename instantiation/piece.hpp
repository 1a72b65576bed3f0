#pragma once

#include "landscape/land_use.hpp"
#include "landscape/relief.hpp"
#include "network/network.hpp"

#include <cstdint>
#include <memory>
#include <span>

namespace roadloom {

/// Counts from 1, and is never used twice in a drive. 0 is no piece.
using PieceId = std::uint64_t;

/// A port in the world.
struct PortPose {
    Vec3 position;      ///< m
    double heading = 0; ///< rad, out of the piece
};

/// One placed occurrence of a node. Immutable, and shared between threads.
struct Piece {
    PieceId id = 0;
    std::shared_ptr<const Network> network; ///< the revision that it came from
    std::size_t node_index = 0;
    Key key; ///< of its landscape
    Placement placement;
    std::vector<PortPose> ports;

    /// No point of its roads is further than `radius` m from `centre`.
    Vec2 centre;
    double radius = 0;
    /// How far from its roads' edges, or its rectangle, it has any effect on ground or objects, m.
    /// At least 100 m more than its landscape's width and than the d of its placed objects.
    double reach = 0;

    // Of a course only.
    Road road;
    Sides<Relief> relief;
    Sides<LandUse> land_use;

    const Node& node() const { return network->nodes[node_index]; }
    const Course* course() const { return node().course(); }
    const Area* area() const { return node().area(); }
    /// All of a course's s. An area, which has none, is there or not as a whole, and counts as [0, 1].
    Range extent() const { return {0, area() ? 1 : road.length()}; }
    /// Where a port lies in the extent.
    double port_s(std::size_t port) const { return port == begin_port ? 0 : extent().high; }
    /// m from a course's reference line to its further edge.
    double half_width() const;
    /// In the node's own frame.
    std::span<const Road> roads() const { return area() ? std::span(area()->roads) : std::span(&road, 1); }
};

/// A place on a piece's road.
struct RoadPosition {
    PieceId piece = 0;
    std::size_t road = 0; ///< index into Piece::roads()
    double s = 0;         ///< m
    double t = 0;         ///< m
    double h = 0;         ///< m above the surface
};

/// A place on a road, in the world.
struct RoadPoint {
    Vec3 position;        ///< m, on the surface
    double heading = 0;   ///< rad, of the reference line, within [-pi, pi]
    double curvature = 0; ///< 1/m, of the reference line
};

RoadPoint road_point(const Piece& piece, std::size_t road, double s, double t);

/// Courses are handled in stretches of this many m of s, so that a long one costs only what is near.
inline constexpr double stretch_length = 200;

std::size_t stretch_count(const Road& road);
Range stretch_range(const Road& road, std::size_t index);

/// The stretches in which a course's reference line may come within `radius` m of a point. Sorted.
/// The time grows with the logarithm of the course's length.
std::vector<std::size_t> stretches_near(const Piece& piece, Vec2 point, double radius);

/// Whether a part of a course's surface, or an area's rectangle, comes within `radius` m of a point.
/// It may also be true of a course that is up to a metre further off.
bool comes_within(const Piece& piece, Range s, Vec2 point, double radius);

/// m in plan; 0 inside.
double distance_to_area(const Piece& piece, Vec2 point);

/// How far from a road's edge a landscape of this width has any effect, m.
inline double reach_of_width(double width) {
    return std::max(1.5 * width, width + 100);
}

} // namespace roadloom
