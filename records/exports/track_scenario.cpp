#include "records/exports/track_scenario.hpp"

#include "network/opendrive/write_parts.hpp"

#include <fmt/format.h>

#include <sstream>

namespace roadloom {
namespace {

using XmlFields = std::initializer_list<opendrive::Field>;

/// Of a vehicle's length, from its middle to each axle. OpenSCENARIO refers to the rear one.
constexpr double axle_share = 0.3;

double in_thousandths(double value) {
    return std::round(value * 1e3) / 1e3;
}

double in_millionths(double value) {
    return std::round(value * 1e6) / 1e6;
}

/// Elements within each other, of which the last has the attributes.
pugi::xml_node add_nested(pugi::xml_node parent, std::initializer_list<const char*> names, XmlFields fields = {}) {
    for (const char* name : std::span(names).first(names.size() - 1))
        parent = parent.append_child(name);
    return opendrive::add(parent, *std::prev(names.end()), fields);
}

bool is_vehicle(const EntityTrack& track) {
    return track.kind < EntityKind::object;
}

/// m from its reference point to its middle.
double centre_ahead(const EntityTrack& track) {
    return is_vehicle(track) ? in_thousandths(axle_share * track.size.length) : 0;
}

std::string_view vehicle_category(EntityKind kind) {
    if (kind <= EntityKind::estate)
        return "car";
    return kind == EntityKind::motorcycle ? "motorbike" : entity_names.at(static_cast<std::size_t>(kind));
}

/// The schema asks for these, though a trajectory heeds none of them.
void add_running_gear(pugi::xml_node vehicle, const EntityTrack& track) {
    constexpr double wheel = 0.65; // m across
    opendrive::add(vehicle, "Performance", {{"maxSpeed", 100.0}, {"maxAcceleration", 15.0}, {"maxDeceleration", 15.0}});
    pugi::xml_node axles = vehicle.append_child("Axles");
    const bool has_two_wheels = track.kind == EntityKind::motorcycle || track.kind == EntityKind::bicycle;
    for (const bool is_front : {true, false})
        opendrive::add(axles, is_front ? "FrontAxle" : "RearAxle",
                       {{"maxSteering", is_front ? 0.6 : 0.0},
                        {"wheelDiameter", wheel},
                        {"trackWidth", has_two_wheels ? 0 : in_thousandths(0.85 * track.size.width)},
                        {"positionX", is_front ? 2 * centre_ahead(track) : 0},
                        {"positionZ", wheel / 2}});
}

void add_scenario_object(pugi::xml_node entities, const EntityTrack& track) {
    pugi::xml_node holder = opendrive::add(entities, "ScenarioObject", {{"name", track.name}});
    const std::string_view kind = entity_names.at(static_cast<std::size_t>(track.kind));
    const double mass =
        in_thousandths(280 * track.size.length * track.size.width * track.size.height); // kg: 74 for an adult
    pugi::xml_node object;
    if (is_vehicle(track))
        object = opendrive::add(holder, "Vehicle", {{"name", kind}, {"vehicleCategory", vehicle_category(track.kind)}});
    else if (walks(track.kind))
        object = opendrive::add(holder, "Pedestrian",
                                {{"name", kind},
                                 {"mass", mass},
                                 {"pedestrianCategory", track.kind > EntityKind::child ? "animal" : "pedestrian"}});
    else
        object =
            opendrive::add(holder, "MiscObject", {{"name", kind}, {"mass", mass}, {"miscObjectCategory", "obstacle"}});
    pugi::xml_node box = object.append_child("BoundingBox");
    opendrive::add(box, "Center",
                   {{"x", centre_ahead(track)}, {"y", 0.0}, {"z", in_thousandths(track.size.height / 2)}});
    opendrive::add(box, "Dimensions",
                   {{"width", in_thousandths(track.size.width)},
                    {"length", in_thousandths(track.size.length)},
                    {"height", in_thousandths(track.size.height)}});
    if (is_vehicle(track))
        add_running_gear(object, track);
    object.append_child("Properties");
}

void add_world_position(pugi::xml_node parent, const EntityTrack& track, const TrackPose& pose) {
    const Vec2 point = pose.position.plan() - centre_ahead(track) * direction(pose.heading);
    add_nested(parent, {"Position", "WorldPosition"},
               {{"x", in_thousandths(point.x)},
                {"y", in_thousandths(point.y)},
                {"z", in_thousandths(pose.position.z)},
                {"h", in_millionths(pose.heading)}});
}

void add_time_trigger(pugi::xml_node parent, const char* name, double time) {
    pugi::xml_node condition = add_nested(parent, {name, "ConditionGroup", "Condition"},
                                          {{"name", "time"}, {"delay", 0.0}, {"conditionEdge", "none"}});
    add_nested(condition, {"ByValueCondition", "SimulationTimeCondition"},
               {{"value", in_millionths(time)}, {"rule", "greaterOrEqual"}});
}

void add_start(pugi::xml_node actions, const EntityTrack& track) {
    const TrackPose& pose = track.stays.front().front();
    pugi::xml_node own = opendrive::add(actions, "Private", {{"entityRef", track.name}});
    add_world_position(add_nested(own, {"PrivateAction", "TeleportAction"}), track, pose);
    pugi::xml_node speed = add_nested(own, {"PrivateAction", "LongitudinalAction", "SpeedAction"});
    opendrive::add(speed, "SpeedActionDynamics",
                   {{"dynamicsShape", "step"}, {"value", 0.0}, {"dynamicsDimension", "time"}});
    add_nested(speed, {"SpeedActionTarget", "AbsoluteTargetSpeed"}, {{"value", in_thousandths(pose.speed)}});
}

void add_polyline(pugi::xml_node action, const std::string& name, const EntityTrack& track,
                  std::span<const TrackPose> stay) {
    pugi::xml_node follow = add_nested(action, {"PrivateAction", "RoutingAction", "FollowTrajectoryAction"});
    add_nested(follow, {"TimeReference", "Timing"},
               {{"domainAbsoluteRelative", "absolute"}, {"scale", 1.0}, {"offset", 0.0}});
    opendrive::add(follow, "TrajectoryFollowingMode", {{"followingMode", "position"}});
    pugi::xml_node trajectory =
        add_nested(follow, {"TrajectoryRef", "Trajectory"}, {{"name", name}, {"closed", "false"}});
    pugi::xml_node polyline = add_nested(trajectory, {"Shape", "Polyline"});
    for (const TrackPose& pose : stay)
        add_world_position(opendrive::add(polyline, "Vertex", {{"time", in_millionths(pose.time)}}), track, pose);
}

void add_stay(pugi::xml_node maneuver, const EntityTrack& track, std::size_t index, double duration) {
    const std::vector<TrackPose>& stay = track.stays[index];
    const auto name = [&](std::string_view what) { return fmt::format("{} {} {}", track.name, what, index + 1); };
    const auto add_event = [&](std::string_view what) {
        return opendrive::add(maneuver, "Event", {{"name", name(what)}, {"priority", "parallel"}});
    };
    const auto add_action = [&](pugi::xml_node event, std::string_view what) {
        return opendrive::add(event, "Action", {{"name", name(what)}});
    };
    const auto add_entity_action = [&](pugi::xml_node event, std::string_view what) {
        return add_nested(add_action(event, what), {"GlobalAction", "EntityAction"}, {{"entityRef", track.name}});
    };
    pugi::xml_node coming = add_event("comes");
    if (stay.front().time > 0)
        add_world_position(add_entity_action(coming, "is added").append_child("AddEntityAction"), track, stay.front());
    add_polyline(add_action(coming, "moves"), name("way"), track, stay);
    add_time_trigger(coming, "StartTrigger", stay.front().time);
    if (stay.back().time < duration) {
        pugi::xml_node going = add_event("goes");
        add_entity_action(going, "is deleted").append_child("DeleteEntityAction");
        add_time_trigger(going, "StartTrigger", stay.back().time);
    }
}

void add_maneuver_group(pugi::xml_node act, const EntityTrack& track, double duration) {
    pugi::xml_node group =
        opendrive::add(act, "ManeuverGroup", {{"maximumExecutionCount", "1"}, {"name", track.name + " group"}});
    opendrive::add(opendrive::add(group, "Actors", {{"selectTriggeringEntities", "false"}}), "EntityRef",
                   {{"entityRef", track.name}});
    pugi::xml_node maneuver = opendrive::add(group, "Maneuver", {{"name", track.name + " as recorded"}});
    for (std::size_t index = 0; index < track.stays.size(); ++index)
        add_stay(maneuver, track, index, duration);
}

} // namespace

std::string openscenario_text(const TrackScenario& scenario) {
    pugi::xml_document document;
    pugi::xml_node declaration = document.append_child(pugi::node_declaration);
    declaration.append_attribute("version") = "1.0";
    declaration.append_attribute("encoding") = "UTF-8";
    pugi::xml_node root = document.append_child("OpenSCENARIO");
    opendrive::add(root, "FileHeader",
                   {{"revMajor", "1"},
                    {"revMinor", "2"},
                    {"date", scenario.date},
                    {"description", scenario.description},
                    {"author", "Roadloom"}});
    root.append_child("CatalogLocations");
    add_nested(root, {"RoadNetwork", "LogicFile"}, {{"filepath", scenario.road_file}});
    pugi::xml_node entities = root.append_child("Entities");
    pugi::xml_node storyboard = root.append_child("Storyboard");
    pugi::xml_node first_actions = add_nested(storyboard, {"Init", "Actions"});
    pugi::xml_node act =
        opendrive::add(opendrive::add(storyboard, "Story", {{"name", "recording"}}), "Act", {{"name", "playback"}});
    for (const EntityTrack& track : scenario.tracks) {
        add_scenario_object(entities, track);
        if (track.stays.front().front().time == 0)
            add_start(first_actions, track);
        add_maneuver_group(act, track, scenario.duration);
    }
    add_time_trigger(act, "StartTrigger", 0);
    add_time_trigger(storyboard, "StopTrigger", scenario.duration);
    std::ostringstream text;
    document.save(text, " ");
    return std::move(text).str();
}

} // namespace roadloom
