#include "base/text.hpp"
#include "network/opendrive/write_parts.hpp"

namespace roadloom::opendrive {
namespace {

constexpr auto object_types = std::to_array<std::string_view>(
    {"none",     "obstacle",     "car",        "pole",    "tree",          "vegetation", "barrier",
     "building", "parkingSpace", "patch",      "railing", "trafficIsland", "crosswalk",  "streetLamp",
     "gantry",   "soundBarrier", "van",        "bus",     "trailer",       "bike",       "motorbike",
     "tram",     "train",        "pedestrian", "wind",    "roadMark",      "roadSurface"});
constexpr auto units =
    std::to_array<std::string_view>({"", "m", "km", "ft", "mile", "kg", "t", "%", "m/s", "mph", "km/h"});
constexpr auto country_names = std::to_array<std::string_view>(
    {"", "OpenDRIVE", "Austria", "Brazil", "China", "France", "Germany", "Italy", "Switzerland"});

/// Left out where it is 0.
Field size_field(const char* name, double size) {
    return size > 0 ? Field{name, size} : Field{name, ""};
}

std::string country_code(const std::string& country) {
    const std::string code = upper_case(country);
    const bool is_code = (code.size() == 2 || code.size() == 3) &&
                         std::ranges::all_of(code, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
    return is_code ? code : std::string(word_among(country_names, country));
}

void add_object(pugi::xml_node objects, const MapObject& object) {
    const pugi::xml_node element = add(objects, "object",
                                       {{"id", object.id},
                                        {"name", object.name},
                                        {"type", word_among(object_types, object.type)},
                                        {"s", object.s},
                                        {"t", object.t},
                                        {"zOffset", object.above},
                                        {"hdg", object.turn},
                                        size_field("length", object.length),
                                        size_field("width", object.width),
                                        size_field("height", object.height),
                                        size_field("radius", object.radius)});
    if (object.outline.empty())
        return;
    const pugi::xml_node outline = add(add(element, "outlines"), "outline", {{"id", "0"}, {"closed", "true"}});
    for (const Vec2 corner : object.outline)
        add(outline, "cornerLocal", {{"u", corner.x}, {"v", corner.y}, {"z", 0.0}, {"height", object.height}});
}

void add_rail(pugi::xml_node objects, const MapRail& rail) {
    const pugi::xml_node element = add(objects, "object",
                                       {{"id", rail.id},
                                        {"name", rail.name},
                                        {"type", word_among(object_types, rail.type)},
                                        {"s", rail.s.low},
                                        {"t", rail.t.low},
                                        {"zOffset", rail.above.low}});
    add(element, "repeat",
        {{"s", rail.s.low},
         {"length", rail.s.size()},
         {"distance", 0.0},
         {"tStart", rail.t.low},
         {"tEnd", rail.t.high},
         {"zOffsetStart", rail.above.low},
         {"zOffsetEnd", rail.above.high},
         {"widthStart", rail.width.low},
         {"widthEnd", rail.width.high},
         {"heightStart", rail.height.low},
         {"heightEnd", rail.height.high}});
}

void add_signal(pugi::xml_node signals, const MapSignal& signal) {
    const auto or_none = [](std::string_view type) { return type.empty() ? "-1" : type; };
    add(signals, "signal",
        {{"id", signal.id},
         {"name", signal.name},
         {"s", signal.s},
         {"t", signal.t},
         {"zOffset", signal.above},
         {"hOffset", signal.turn},
         {"orientation", signal.facing == Facing::both     ? "none"
                         : signal.facing == Facing::with_s ? "+"
                                                           : "-"},
         {"dynamic", signal.dynamic ? "yes" : "no"},
         {"country", country_code(signal.country)},
         {"type", or_none(signal.type)},
         {"subtype", or_none(signal.subtype)},
         signal.value ? Field{"value", *signal.value} : Field{"value", ""},
         {"unit", word_among(units, signal.unit)},
         {"text", signal.text},
         size_field("width", signal.width),
         size_field("height", signal.height)});
}

} // namespace

void write_furniture(pugi::xml_node element, const Road& road, const RoadFacts& facts) {
    pugi::xml_node objects = add(element, "objects");
    for (const MapObject& object : facts.objects)
        add_object(objects, object);
    for (const MapRail& rail : facts.rails)
        add_rail(objects, rail);
    const auto add_structures = [&](const char* name, std::string_view type, const std::vector<Range>& ranges) {
        for (std::size_t i = 0; i < ranges.size(); ++i)
            add(objects, name,
                {{"id", road.id + "_" + name + "_" + std::to_string(i + 1)},
                 {"s", ranges[i].low},
                 {"length", ranges[i].size()},
                 {"type", type}});
    };
    add_structures("tunnel", "standard", facts.tunnels);
    add_structures("bridge", "concrete", facts.bridges);
    if (objects.first_child().empty())
        element.remove_child(objects);
    const pugi::xml_node signals = facts.signals.empty() ? element : add(element, "signals");
    for (const MapSignal& signal : facts.signals)
        add_signal(signals, signal);
}

} // namespace roadloom::opendrive
