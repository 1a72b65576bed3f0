#pragma once

#include "landscape/land_use.hpp"
#include "landscape/relief.hpp"
#include "scenario/model/network.hpp"

#include <cstdint>
#include <memory>
#include <span>

namespace roadloom {

/// Counts from 1, and is never used twice in a drive. 0 is no piece.
using PieceId = std::uint64_t;

/// A road outside junctions, or a whole junction, of one piece.
struct RoadElement {
    PieceId piece = 0;
    std::size_t number = 0;

    friend auto operator<=>(const RoadElement&, const RoadElement&) = default; // NOLINT(modernize-use-nullptr)
};

/// A port in the world.
struct PortPose {
    Vec3 position;      ///< m
    double heading = 0; ///< rad, out of the piece
};

/// The land beside one road.
struct Land {
    Sides<Relief> relief;
    Sides<LandUse> use;
    Range edges;         ///< m of t from which the height curves start: the road's widest
    bool exists = false; ///< a road in a junction has none
};

/// What a course's end took over from its neighbour.
struct CourseEnd {
    std::optional<EndSlopes> slopes; ///< in the course's own s and t
    Sides<std::optional<ReliefSection>> relief;
};

/// One placed occurrence of a node. Immutable, and shared between threads.
struct Piece {
    PieceId id = 0;
    std::shared_ptr<const Network> network; ///< the revision that it came from
    std::size_t node_index = 0;
    Key key; ///< of its landscape
    Placement placement;
    std::vector<PortPose> ports;
    /// Of its node's parameters, as they were when it was laid. Empty where their first values hold.
    std::vector<double> readings;
    /// The trial whose levels it was laid with. That is its own, or on a node that is no trial the one before it.
    TrialSlot trial = 0;

    /// No point of its roads is further than `radius` m from `centre`.
    Vec2 centre;
    double radius = 0;
    /// How far from its roads' edges, or its rectangle, it has any effect on ground or objects, m.
    /// At least 100 m more than its landscape's width and than the d of its placed objects.
    double reach = 0;

    Road road;                     ///< of a course only
    std::array<CourseEnd, 2> ends; ///< likewise, by port
    std::vector<Land> lands;       ///< by road; an area has none
    /// In place of the node's, where a course's lanes bring signs or parked cars, which differ from piece to piece.
    std::shared_ptr<const RoadModel> own_model;

    const Node& node() const { return network->nodes[node_index]; }
    const Course* course() const { return node().course(); }
    const Area* area() const { return node().area(); }
    const Map* map() const { return node().map(); }
    const RoadModel& model() const { return own_model ? *own_model : node().model(); }
    /// All the roads of an area do.
    bool is_in_junction(std::size_t index) const { return model().facts[index].junction.has_value(); }
    RoadElement element_of(std::size_t index) const {
        const std::optional<std::size_t> junction = model().facts[index].junction;
        return {id, junction ? roads().size() + *junction : index};
    }
    /// By which scenarios and records name that road. Empty where the node's name says enough.
    std::string_view road_id(std::size_t index) const { return map() ? std::string_view(roads()[index].id) : ""; }
    /// Nothing where the node has no such parameter.
    std::optional<double> reading(NodeParameter::Target target) const;
    /// The node's, with this piece's readings.
    CrowdMix crowds() const;
    /// "node.PORT"
    std::string port_name(std::size_t port) const { return network->name_of({node_index, port}); }
    /// All of a course's s. An area or a map is there or not as a whole, and counts as [0, 1].
    Range extent() const { return {0, course() ? road.length() : 1}; }
    /// Whether a formula has made a course too short for what the scenario puts at that s.
    bool ends_before(double s) const { return course() != nullptr && s > road.length() + 0.01; }
    /// Where a port lies in the extent.
    double port_s(std::size_t port) const { return port == begin_port ? 0 : extent().high; }
    /// The road's end that a port of a course or a map is.
    RoadTip tip_of(std::size_t port) const { return map() ? map()->ports[port].at : RoadTip{0, port}; }
    /// m from a course's reference line to its furthest edge. 0 for a map, whose stretches are found by their edges.
    double half_width() const;
    /// In the node's own frame.
    std::span<const Road> roads() const { return course() ? std::span(&road, 1) : std::span(model().roads); }

    /// The stretches of a course or a map are numbered. An area counts as one.
    std::size_t stretch_count() const;
    Stretch stretch(std::size_t index) const;
};

/// Gives a course that has its road the signs, bus stops and parked cars that go with its lanes.
void furnish_lanes(Piece& piece);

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

/// The stretches in which a course's reference line, or a map's road, may come within `radius` m of a point. Sorted.
/// The time grows with the logarithm of their number.
std::vector<std::size_t> stretches_near(const Piece& piece, Vec2 point, double radius);

/// The same, and the one stretch of an area whose rectangle does.
std::vector<std::size_t> all_stretches_near(const Piece& piece, Vec2 point, double radius);

/// In plan.
Vec2 middle_of(const Piece& piece, std::size_t stretch);

/// The way from a port to a place, as far as it can be told without following the lanes.
struct Transit {
    double length = 0;      ///< m
    double speed_limit = 0; ///< m/s
    bool has_forks = false; ///< it runs through a street network
};

Transit transit_to(const Piece& piece, std::size_t port, Vec2 place);
Transit transit_between(const Piece& piece, std::size_t entry, std::size_t exit);

/// Whether a part of a course's surface, an area's rectangle or the box of a map's stretch comes within `radius` m
/// of a point. It may also be true of a course that is up to a metre further off.
bool comes_within(const Piece& piece, Range s, Vec2 point, double radius);

/// m in plan; 0 inside.
double distance_to_area(const Piece& piece, Vec2 point);
/// From the nearest point within its outline, in its own frame.
Vec2 offset_from_area(const Area& area, Vec2 local);

/// How far from a road's edge a landscape of this width has any effect, m.
inline double reach_of_width(double width) {
    return std::max(1.5 * width, width + 100);
}

} // namespace roadloom
