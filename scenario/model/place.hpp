// Places that actions and conditions name. Roads, s and coordinates are those of the storyboard's node.
#pragma once

#include "network/roads/cross_section.hpp"
#include "scenario/model/entity.hpp"
#include "scenario/model/parameter.hpp"

#include <variant>
#include <vector>

namespace roadloom {

struct Place;
struct PlannedRoute;
struct Trajectory;

/// In the node's own frame.
struct WorldPlace {
    Parameter x; ///< m
    Parameter y;
    std::optional<Parameter> z; ///< it picks one of several roads above each other
};

/// By a road's s and t.
struct TrackPlace {
    std::size_t road = 0;
    Parameter s; ///< m
    Parameter t; ///< m to the left of the reference line, or with a lane, of that lane's middle
    std::optional<int> lane;
};

/// A place as a study's author thinks of it: by the way on which the driver comes.
struct SitePlace {
    enum class Lane { numbered, driver, outer, inner, oncoming, shoulder, pavement, roadside };

    std::size_t site = 0; ///< into Storyboard::site_roads
    double width = 0;     ///< m, of the one who is to stand there
    Parameter s;          ///< m
    Parameter beyond;     ///< m further along the driver's way
    int in_row = 0;       ///< and so many times `apart` more
    Parameter apart;      ///< m
    Lane lane = Lane::driver;
    int number = 0;           ///< the lane's id, or with Lane::outer, the lanes further in
    std::optional<Side> side; ///< the driver's, for what is no driving lane; else the side that traffic keeps to
    Parameter offset;         ///< m to the driver's left
};

struct RelativePlace {
    enum class Axes {
        world, ///< x and y of the node
        body,  ///< ahead of the entity, and to its left
        road,  ///< s and t of its road
        lane,  ///< s, and the offset from the middle of the lane that is `lanes` from its own
        way,   ///< m along its lane in its direction of travel, and as `lane` but to its left
    };

    EntityIndex of = 0;
    Axes axes = Axes::body;
    Parameter along;  ///< m
    Parameter across; ///< m
    int lanes = 0;
};

struct RoutePlace {
    std::shared_ptr<const PlannedRoute> route;
    Parameter s; ///< m along the route
    Parameter t; ///< as in TrackPlace
    std::optional<int> lane;
    std::optional<EntityIndex> of; ///< in place of the three above: where that entity is
};

struct TrajectoryPlace {
    std::shared_ptr<const Trajectory> trajectory;
    Parameter s; ///< m along it
    Parameter t; ///< m to its left
};

struct Place {
    std::variant<WorldPlace, TrackPlace, SitePlace, RelativePlace, RoutePlace, TrajectoryPlace> where;
    /// rad: in the node's frame, or unless `is_absolute`, from the road, route, trajectory or entity that it goes by.
    /// Without one, an entity faces as that does, and in a lane with the lane's traffic.
    std::optional<Parameter> heading;
    bool is_absolute = false;
    Source source;
};

/// The shortest way along the roads through each place in turn.
struct PlannedRoute {
    std::vector<Place> waypoints;
    bool is_closed = false;
};

struct TrajectoryVertex {
    Place place;
    std::optional<Parameter> time; ///< s
    double weight = 1;             ///< of a spline's control point
};

struct ClothoidPart {
    std::optional<Place> start; ///< else the end of the one before, or for the first, where the entity is
    double start_curvature = 0; ///< 1/m
    double end_curvature = 0;
    double length = 0;                ///< m
    double kink = 0;                  ///< rad by which it turns at its start
    std::optional<double> start_time; ///< s
    std::optional<double> end_time;
};

struct Trajectory {
    enum class Form {
        polyline,
        smooth, ///< a curve from where the entity is, through the vertices
        clothoids,
        nurbs,
    };

    Form form = Form::polyline;
    std::vector<TrajectoryVertex> vertices;
    std::vector<ClothoidPart> clothoids;
    std::vector<double> knots; ///< of a NURBS, whose order is their count less that of the vertices
    bool is_closed = false;
};

} // namespace roadloom
