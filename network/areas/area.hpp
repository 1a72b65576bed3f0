// Lanes on a plane, within an outline. Its own frame has the origin in the middle, x rightward and y upward.
#pragma once

#include "network/roads/lane_graph.hpp"
#include "network/roads/road_model.hpp"

#include <string>
#include <vector>

namespace roadloom {

struct AreaPort {
    std::string name;           ///< such as "TOP_1"
    Pose pose;                  ///< on a side of the outline, heading out of the area
    CrossSection cross_section; ///< as seen looking out of the area
};

/// A way through an area in one lane. Driving lanes at a port count from the centre: 1 is the innermost.
struct AreaRoute {
    std::size_t from_port = 0;
    int from_lane = 1;
    std::size_t to_port = 0;
    int to_lane = 1;
    /// Indices into Area::roads, end to end. Each of these roads has its reference line in the middle
    /// of its one driving lane, which runs with s.
    std::vector<std::size_t> roads;
    bool yields = false;
    std::optional<std::size_t> signal_group{}; ///< where it is not that of its port
    std::size_t roads_before = 0;              ///< of `roads`, along the arm up to its entry
    std::size_t roads_after = 0;               ///< along the arm by which it leaves
    std::optional<int> entry_lane{};           ///< among the driving lanes of its AreaEntry, where not `from_lane`
    bool has_turn_lane = false;                ///< the last two roads before its entry are its taper and that lane

    /// The road that begins at its entry, and so at its stop line.
    std::size_t entry_road() const { return roads[roads_before]; }
};

/// Where traffic from a port waits at a junction.
struct AreaEntry {
    std::size_t port = 0;
    Pose pose;                                     ///< on the arm's axis, heading in
    CrossSection cross_section;                    ///< as seen looking in
    std::optional<std::size_t> pedestrian_group{}; ///< of the lights at its crosswalk
};

/// Where people may cross an arm.
struct AreaCrossing {
    std::size_t port = 0;
    Pose pose;                  ///< heading in
    CrossSection cross_section; ///< around that pose
    double ahead = 0;           ///< m from the pose to its middle line
    /// Without it, it is painted where the area has pedestrians.
    std::optional<bool> is_zebra{};
};

inline constexpr double crosswalk_width = 2.4; ///< m

/// Painted on a lane, with its tail at the pose.
struct AreaArrow {
    Pose pose;
    Sides<bool> turns;
    bool straight = false;
    std::size_t port = 0;
};

enum class Control { none, priority, right_before_left, all_way_stop, signals };

/// Its roads are the routes' lanes, and those that carry the other strips from port to port. They may overlap, and
/// all lie in one junction. Only the routes' roads have driving lanes, and only the others have markings. Routes may
/// share a road.
struct Area : RoadModel {
    double width = 0;  ///< m along x
    double length = 0; ///< m along y
    /// Convex and anticlockwise. Each port lies on one of its sides, and heads squarely out of it. Empty where it is
    /// the rectangle of `width` and `length`, which holds it in any case.
    std::vector<Vec2> outline;
    Vec2 gradient; ///< of the plane that all its roads lie in: rise over run along x and y
    std::vector<AreaPort> ports;
    std::vector<AreaRoute> routes;
    std::vector<AreaEntry> entries;
    std::vector<AreaCrossing> crossings;
    std::vector<AreaArrow> arrows; ///< on the arms that have turn lanes
    bool is_roundabout = false;
    Control control = Control::none;
    std::vector<std::size_t> priority_ports;

    std::vector<Vec2> corners() const {
        const Vec2 half{width / 2, length / 2};
        return outline.empty() ? std::vector<Vec2>{-half, {half.x, -half.y}, half, {-half.x, half.y}} : outline;
    }
    /// On its plane.
    Vec3 point(Vec2 plan) const { return at_height(plan, dot(gradient, plan)); }
    /// As seen looking out of that port.
    EndSlopes slopes_at(std::size_t port) const {
        const Vec2 outward = direction(ports[port].pose.heading);
        const double along = dot(gradient, outward);
        // A road rolls about its climbing tangent, which steepens an upright cut.
        return {along + 0.0, dot(gradient, left_of(outward)) / std::sqrt(1 + along * along) + 0.0};
    }
    /// Whether every port heads along x or y.
    bool is_square() const;
    /// Under signals without a plan, each road takes its turn: an arm, with the one that lies across from it. Where
    /// the arms are square, top and bottom have group 0.
    std::size_t signal_group_at(std::size_t port) const;
    /// rad to the left, from port to port.
    double turn_between(std::size_t from, std::size_t to) const {
        return wrap_angle(ports[to].pose.heading - ports[from].pose.heading - pi);
    }
    double turn_of(const AreaRoute& route) const { return turn_between(route.from_port, route.to_port); }
};

/// Derives the rest of the road model from the roads and the control.
void complete_area(Area& area);

LaneGraph area_lanes(const Area& area);

} // namespace roadloom
