#include "base/text.hpp"
#include "network/roads/obstacle.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_work_zones = 1000; // of one node

const ValueForm a_lane_number = a_whole_number(-1000, 1000);
const ValueForm an_obstacle_size = a_length({0.01, largest_obstacle});
const ValueForm a_place_across = a_length({-limits::widest_side, limits::widest_side});

void read_closed_lanes(const KeyValue& value, WorkZoneDescription& zone) {
    if (value.is_list() && value.is_empty())
        value.error("name at least one lane");
    for (const YamlValue& item : value.at_most(limits::most_strips, "lanes").one_or_more())
        if (const auto id = item.integer(-1000, 1000))
            zone.lanes.push_back({static_cast<int>(*id), item.source()});
}

const KeyTable<WorkZoneDescription> work_zone_keys{
    {"lane", any_of({a_lane_number, list_of(a_lane_number, 1)}), read_closed_lanes, required,
     "The lane's number where traffic comes to the closure, or a list of them"},
    {"from", a_length(limits::s), &WorkZoneDescription::from, required, "The lesser s of the closure, without taper"},
    {"to", a_length(limits::s), &WorkZoneDescription::to, required, "Its greater s"},
    {"road", a_name, &WorkZoneDescription::road, "", "On a map, a road's id"},
    {"taper", a_length({0, 2000}), &WorkZoneDescription::taper, "",
     "The length over which the beacons cross a lane, in place of the guideline's"},
    {"speed_limit", a_speed(limits::speed), &WorkZoneDescription::speed_limit, "",
     "A lower limit for the traffic that passes it"},
    {"spacing", a_length({1, 100}), &WorkZoneDescription::spacing, "",
     "From cone to cone, in place of what the limit asks for"},
    {"green", a_time({5, 300}), &WorkZoneDescription::green, "30 s",
     "For each direction, where lights let them take turns"},
    {"lines", a_flag, &WorkZoneDescription::has_lines, "true", "Whether the open lanes get temporary lines"},
    {"signs", a_flag, &WorkZoneDescription::has_signs, "true", "Whether signs announce it and end it"}};

void read_work_zones(const KeyValue& list, ObstaclesDescription& description) {
    for (const YamlValue& item : list.at_most(most_work_zones, "closures in a node").items()) {
        WorkZoneDescription zone = work_zone_keys.defaults();
        zone.source = item.source();
        const std::size_t known = list.reading.diagnostics.size();
        const YamlMap map = work_zone_keys.read(item, zone, list.reading);
        if (has_error(std::span(list.reading.diagnostics).subspan(known)) || zone.lanes.empty())
            continue;
        if (zone.to.value >= zone.from.value + 1)
            description.closed.push_back(std::move(zone));
        else
            map["to"].error(fmt::format("must be at least {:g} m, as 'from' is the lesser s in either direction",
                                        zone.from.value + 1));
    }
}

void read_object_model(const KeyValue& value, RoadObjectDescription& object) {
    if (const std::filesystem::path model = read_path(value, value.reading.folder); !model.empty()) {
        if (const auto why = value.reading.files.why_missing(model))
            value.warning(*why);
        object.spec.model = value.reading.files.model(model);
    }
}

const KeyTable<RoadObjectDescription> object_keys{
    {"type", a_name, &RoadObjectDescription::type, "",
     "On the road: cone, beacon, barrier, cargo, car, van, truck, triangle, pothole or hump. Beside it: sign, or a "
     "kind of object from a land type, such as spruce."},
    {"model", a_text, read_object_model, "", "The path of a 3D model, in place of a type"},
    {"text", a_text, &ObjectSpec::text, "", "What a sign says"},
    {"s", a_length(limits::s), &RoadObjectDescription::s, required, "The distance along the road"},
    {"d", a_length({0, limits::landscape_width.high}), &ObjectSpec::d, "2 m", "The distance from the road's edge"},
    {"side", a_side, &ObjectSpec::side, "right", "The side of the road, as seen from BEGIN"},
    {"heading", an_angle({-4 * pi, 4 * pi}), &ObjectSpec::heading, "0 deg",
     "From the road's heading; on the road, from that of the traffic there"},
    {"radius", a_length({0.01, 25}), &ObjectSpec::radius, "",
     "Of the ground that it keeps clear, in place of its type's"},
    {"road", a_name, &RoadObjectDescription::road, "", "In an area or on a map, a road's id"},
    {"lane", a_lane_number, &RoadObjectDescription::lane, "", "The lane that it stands in"},
    {"offset", a_place_across, &RoadObjectDescription::offset, "0 m",
     "From the middle of that lane, to the left as seen from BEGIN"},
    {"t", a_place_across, &RoadObjectDescription::t, "", "To the left of the reference line, in place of a lane"},
    {"length", an_obstacle_size, &RoadObjectDescription::length, "", "In place of its type's"},
    {"width", an_obstacle_size, &RoadObjectDescription::width, "", "In place of its type's"},
    {"height", a_length({0.01, 10}), &RoadObjectDescription::height, "", "In place of its type's; a pothole's depth"},
    {"every", a_length({0.1, limits::longest_course}), &RoadObjectDescription::every, "",
     "Makes a row, with this distance from one to the next"},
    {"to", a_length(limits::s), &RoadObjectDescription::to, "", "The s up to which the row goes"},
    {"hazard_lights", a_flag, &RoadObjectDescription::hazard_lights, "", "Whether a vehicle's indicators flash"},
    {"triangle", a_length({1, 500}), &RoadObjectDescription::triangle, "",
     "Puts a warning triangle this far before a vehicle"}};

std::vector<Given<std::string>> given_among(const YamlMap& map, std::initializer_list<const char*> keys) {
    std::vector<Given<std::string>> given;
    for (const char* key : keys)
        if (const YamlValue value = map[key])
            given.push_back({key, value.key_source()});
    return given;
}

void check_object_keys(const YamlMap& map, const std::string& type) {
    if (!map["type"] && !map["model"] && !map.has_stray_key())
        map.whole().error("an object needs a 'type' or a 'model'");
    if (type == "model")
        map.required("model");
    if (type != "sign" && !type.empty())
        map["text"].warning("only an object of type sign shows a text");
    if (map["lane"])
        map["t"].error("give 'lane' or 't', but not both");
    else
        map["offset"].error("counts from the middle of a lane, so it needs 'lane'");
    if (map["every"] || map["to"]) {
        map.required("every");
        map.required("to");
    }
}

void read_objects(const KeyValue& list, ObstaclesDescription& description) {
    for (const YamlValue& item : list.items()) {
        RoadObjectDescription& object = description.objects.emplace_back(object_keys.defaults());
        const YamlMap map = object_keys.read(item, object, list.reading);
        const std::string type = !map["type"] && map["model"] ? "model" : lower_case(object.type.value);
        object.spec.type = type == "sign" || type == "model" ? type : object.type.value;
        object.source = item.source();
        object.on_road_keys =
            given_among(map, {"lane", "t", "road", "length", "width", "height", "every", "hazard_lights", "triangle"});
        object.roadside_keys = given_among(map, {"d", "side", "radius"});
        check_object_keys(map, type);
    }
}

} // namespace

const KeyTable<ObstaclesDescription> obstacle_keys{
    {"closed", list_of(section_of({&work_zone_keys})), read_work_zones, "", "Work zones: the lanes that are closed"},
    {"objects", list_of(section_of({&object_keys})), read_objects, "",
     "Things on the road, and signs and other objects beside it"}};

} // namespace roadloom
