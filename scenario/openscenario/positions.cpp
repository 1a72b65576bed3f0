// Positions, and the routes and trajectories that are made of them.
#include "base/text.hpp"
#include "scenario/openscenario/projection.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

constexpr double past_the_end = 0.1;  // m of s that files get by rounding a road's length
constexpr double most_turning = 2000; // rad, of all clothoids of a trajectory
constexpr double longest_curve = 1e5; // m, likewise
constexpr int highest_nurbs_order = 20;

void omit_tilt(const Tag& tag) {
    const auto is_level = [&](const char* angle) {
        return std::abs(wrap_angle(tag.number_or(angle, 0, allowed::angle))) < 0.01;
    };
    const bool has_no_pitch = is_level("p");
    if (!is_level("r") || !has_no_pitch)
        tag.omit("a position's pitch and roll");
}

void omit_height(const Tag& tag) {
    if (tag.number_or("dz", 0, allowed::offset) != 0)
        tag.omit("a position's height above the ground");
}

std::size_t road_named(const Tag& tag, const Map& map) {
    const std::string id = tag.text("roadId");
    if (const auto road = map.find_road(id))
        return *road;
    std::vector<std::string> ids;
    ids.reserve(map.roads.size());
    for (const Road& road : map.roads)
        ids.push_back(road.id);
    tag.fail(fmt::format("the map has no road {}{}", in_quotes(id), spelling_hint(id, ids)));
}

TrackPlace track_place(const Tag& tag, const Map& map) {
    TrackPlace place{road_named(tag, map)};
    const Road& road = map.roads[place.road];
    const double s = tag.number("s", allowed::offset);
    if (!Range{0, road.length()}.widened(past_the_end).contains(s))
        tag.fail(fmt::format("s = {:g} m is not on road {}, which is {:.2f} m long", s, road.id, road.length()));
    place.s = constant(std::clamp(s, 0.0, road.length()));
    if (tag.name() == "RoadPosition") {
        place.t = tag.parameter("t", allowed::offset);
        return place;
    }
    place.t = tag.parameter("offset", allowed::offset, 0);
    place.lane = tag.whole_number("laneId");
    if (*place.lane == 0) {
        place.t = constant(place.t.value + road.lane_offset.at(place.s.value).value);
        place.lane.reset();
    } else if (!road.lane(place.s.value, *place.lane)) {
        tag.fail(fmt::format("road {} has no lane {} at s = {:g} m", road.id, *place.lane, s));
    }
    return place;
}

WorldPlace geographic_place(const Tag& tag, const Map& map) {
    const auto angle = [&](const char* in_degrees, const char* in_radians, double most) {
        return tag.has(in_radians) && !tag.has(in_degrees) ? tag.number(in_radians, {-most * pi / 180, most * pi / 180})
                                                           : tag.number(in_degrees, {-most, most}) * pi / 180;
    };
    const double latitude = angle("latitudeDeg", "latitude", 90);
    const double longitude = angle("longitudeDeg", "longitude", 180);
    try {
        const Vec2 point = projected(map.geo_reference, latitude, longitude);
        return {constant(point.x), constant(point.y)};
    } catch (const InputError& error) {
        tag.fail("<GeoPosition>: " + error.diagnostics().front().message);
    }
}

RelativePlace relative_place(const Tag& tag, const StoryReading& reading) {
    using enum RelativePlace::Axes;
    const EntityIndex of = entity_named(tag, "entityRef", reading);
    const auto length = [&](const char* name) { return tag.parameter_or_zero(name, allowed::offset); };
    if (tag.name() == "RelativeRoadPosition")
        return {of, road, length("ds"), length("dt")};
    if (tag.name() == "RelativeLanePosition") {
        const bool is_along_lane = tag.has("dsLane") && !tag.has("ds");
        return {of, is_along_lane ? way : lane, length(is_along_lane ? "dsLane" : "ds"),
                tag.parameter("offset", allowed::offset, 0), tag.whole_number("dLane")};
    }
    omit_height(tag);
    return {of, tag.name() == "RelativeWorldPosition" ? world : body, length("dx"), length("dy")};
}

RoutePlace route_place(const Tag& tag, StoryReading& reading) {
    RoutePlace place{read_route(tag["RouteRef"], reading)};
    const Tag within =
        tag["InRoutePosition"].choice({"FromCurrentEntity", "FromRoadCoordinates", "FromLaneCoordinates"});
    if (within.name() == "FromCurrentEntity") {
        place.of = entity_named(within, "entityRef", reading);
        return place;
    }
    place.s = within.parameter("pathS", allowed::length);
    if (within.name() == "FromRoadCoordinates") {
        place.t = within.parameter("t", allowed::offset);
    } else {
        place.t = within.parameter("laneOffset", allowed::offset, 0);
        place.lane = within.whole_number("laneId");
    }
    return place;
}

/// `holder` has the position as its child.
TrajectoryVertex vertex_of(const Tag& holder, StoryReading& reading) {
    TrajectoryVertex vertex{read_position(holder["Position"], reading)};
    if (holder.has("time"))
        vertex.time = holder.parameter("time", allowed::time);
    vertex.weight = holder.number_or("weight", 1, {1e-6, 1e6});
    return vertex;
}

std::optional<double> time_if_given(const Tag& tag, const char* attribute) {
    return tag.has(attribute) ? std::optional(tag.number(attribute, allowed::time)) : std::nullopt;
}

void read_polyline(const Tag& shape, Trajectory& trajectory, StoryReading& reading) {
    for (const Tag& vertex : shape.children("Vertex"))
        trajectory.vertices.push_back(vertex_of(vertex, reading));
    if (trajectory.vertices.empty())
        shape.fail("<Polyline> lacks <Vertex>");
}

void read_clothoid(const Tag& shape, Trajectory& trajectory, StoryReading& reading) {
    const double curvature = shape.number("curvature", allowed::curvature);
    const double length = shape.number("length", allowed::length);
    const double change =
        shape.number_or(shape.has("curvaturePrime") ? "curvaturePrime" : "curvatureDot", 0, allowed::curvature);
    trajectory.clothoids.push_back({read_position(shape["Position"], reading), curvature, curvature + change * length,
                                    length, 0, time_if_given(shape, "startTime"), time_if_given(shape, "stopTime")});
}

void read_clothoid_spline(const Tag& shape, Trajectory& trajectory, StoryReading& reading) {
    std::vector<ClothoidPart>& parts = trajectory.clothoids;
    for (const Tag& segment : shape.children("ClothoidSplineSegment")) {
        ClothoidPart part{.start_curvature = segment.number("curvatureStart", allowed::curvature),
                          .end_curvature = segment.number("curvatureEnd", allowed::curvature),
                          .length = segment.number("length", allowed::length),
                          .kink = segment.number_or("hOffset", 0, allowed::angle),
                          .start_time = time_if_given(segment, "timeStart")};
        if (const Tag start = segment.child("PositionStart"))
            part.start = read_position(start, reading);
        if (!parts.empty())
            parts.back().end_time = part.start_time;
        parts.push_back(std::move(part));
    }
    if (parts.empty())
        shape.fail("<ClothoidSpline> lacks <ClothoidSplineSegment>");
    parts.back().end_time = time_if_given(shape, "timeEnd");
}

void check_clothoids(const Tag& shape, const Trajectory& trajectory) {
    double turning = 0;
    double length = 0;
    for (const ClothoidPart& part : trajectory.clothoids) {
        turning += part.length * std::max(std::abs(part.start_curvature), std::abs(part.end_curvature));
        length += part.length;
    }
    if (turning > most_turning || length > longest_curve)
        shape.fail(fmt::format("a trajectory's clothoids may be {:g} m long and turn by {:g} rad at most",
                               longest_curve, most_turning));
}

void read_nurbs(const Tag& shape, Trajectory& trajectory, StoryReading& reading) {
    const auto order = static_cast<std::size_t>(shape.whole_number("order", {2, highest_nurbs_order}));
    std::vector<double>& knots = trajectory.knots;
    for (const Tag& point : shape.children("ControlPoint"))
        trajectory.vertices.push_back(vertex_of(point, reading));
    for (const Tag& knot : shape.children("Knot"))
        knots.push_back(knot.number("value", allowed::time));
    const std::size_t points = trajectory.vertices.size();
    if (points < order || knots.size() != points + order)
        shape.fail(fmt::format("a <Nurbs> of order {0} needs at least {0} control points, and {0} more knots than "
                               "those; this has {1} and {2}",
                               order, points, knots.size()));
    if (!std::ranges::is_sorted(knots) || knots[order - 1] == knots[points])
        shape.fail("the knots of a <Nurbs> must rise");
}

} // namespace

Place read_position(const Tag& position, StoryReading& reading) {
    const Tag tag = position.choice({"WorldPosition", "RelativeWorldPosition", "RelativeObjectPosition", "RoadPosition",
                                     "RelativeRoadPosition", "LanePosition", "RelativeLanePosition", "RoutePosition",
                                     "GeoPosition", "TrajectoryPosition"});
    Place place{.source = tag.source()};
    const std::string_view kind = tag.name();
    if (kind == "WorldPosition") {
        const double sense = reading.is_left_handed ? -1 : 1;
        place.where =
            WorldPlace{tag.parameter("x", allowed::coordinate), constant(sense * tag.number("y", allowed::coordinate)),
                       tag.has("z") ? std::optional(tag.parameter("z", allowed::coordinate)) : std::nullopt};
        place.heading = tag.has("h") ? std::optional(constant(sense * tag.number("h", allowed::angle))) : std::nullopt;
        place.is_absolute = true;
        omit_tilt(tag);
    } else if (kind == "RoadPosition" || kind == "LanePosition") {
        place.where = track_place(tag, reading.map);
    } else if (kind == "GeoPosition") {
        place.where = geographic_place(tag, reading.map);
    } else if (kind == "RoutePosition") {
        place.where = route_place(tag, reading);
    } else if (kind == "TrajectoryPosition") {
        place.where = TrajectoryPlace{read_trajectory(tag["TrajectoryRef"], reading),
                                      tag.parameter("s", allowed::length), tag.parameter("t", allowed::offset, 0)};
    } else {
        place.where = relative_place(tag, reading);
    }
    if (const Tag orientation = tag.child("Orientation"); !orientation.node().first_attribute().empty()) {
        place.heading = orientation.parameter("h", allowed::angle, 0);
        place.is_absolute = orientation.word<bool>("type", {"relative", "absolute"}, "absolute");
        omit_tilt(orientation);
    }
    return place;
}

std::shared_ptr<const PlannedRoute> read_route(const Tag& holder, StoryReading& reading) {
    const Tag tag = inline_or_called_up(holder, "Route", reading);
    PlannedRoute route{.is_closed = tag.flag("closed", false)};
    for (const Tag& waypoint : tag.children("Waypoint")) {
        route.waypoints.push_back(read_position(waypoint["Position"], reading));
        if (const std::string strategy = waypoint.text_or("routeStrategy", "shortest"); strategy != "shortest")
            waypoint.omit(fmt::format("the route strategy {}, for which the shortest is taken", in_quotes(strategy)));
    }
    if (route.waypoints.empty())
        tag.fail("<Route> lacks <Waypoint>");
    return std::make_shared<const PlannedRoute>(std::move(route));
}

std::shared_ptr<const Trajectory> read_trajectory(const Tag& holder, StoryReading& reading) {
    const Tag tag = inline_or_called_up(holder, "Trajectory", reading);
    const Tag shape = tag["Shape"].choice({"Polyline", "Clothoid", "ClothoidSpline", "Nurbs"});
    Trajectory trajectory{.is_closed = tag.flag("closed", false)};
    if (shape.name() == "Polyline") {
        read_polyline(shape, trajectory, reading);
    } else if (shape.name() == "Nurbs") {
        trajectory.form = Trajectory::Form::nurbs;
        read_nurbs(shape, trajectory, reading);
    } else {
        trajectory.form = Trajectory::Form::clothoids;
        (shape.name() == "Clothoid" ? read_clothoid : read_clothoid_spline)(shape, trajectory, reading);
        check_clothoids(shape, trajectory);
    }
    return std::make_shared<const Trajectory>(std::move(trajectory));
}

} // namespace roadloom::openscenario
