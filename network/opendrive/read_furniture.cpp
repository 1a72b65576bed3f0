#include "base/ranges.hpp"
#include "base/text.hpp"
#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr Range sizes{0, 1000};          // m
constexpr Range offsets{-2000, 2000};    // m, of t and of heights
constexpr Range turns{-100, 100};        // rad
constexpr double closest_repeats = 0.25; // m
constexpr std::size_t most_corners = 1000;
constexpr std::size_t most_objects = 100000;  // on one road
constexpr std::size_t most_structures = 1000; // likewise, of bridges or of tunnels

double s_on_road(const Element& element, const Road& road) {
    const double s = element.number("s", most::offset);
    if (!Range{0, road.length()}.widened(length_tolerance).contains(s))
        element.warn("off the road",
                     fmt::format("<{}> at s = {:g} lies beyond the road's {:g} m, and is moved to its end",
                                 element.name(), s, road.length()));
    return std::clamp(s, 0.0, road.length());
}

Range range_on_road(const Element& element, const Road& road) {
    const double start = s_on_road(element, road);
    const double end = start + element.lenient_number("length", 0, most::length);
    if (end > road.length() + length_tolerance)
        element.warn("too long", fmt::format("<{}> runs to s = {:g}, and is cut off at the road's {:g} m",
                                             element.name(), end, road.length()));
    return {start, std::min(end, road.length())};
}

MapSignal read_signal(const Element& element, const Road& road) {
    const std::string_view orientation = element.text("orientation");
    MapSignal signal{.id = element.string("id"),
                     .name = element.string("name"),
                     .country = element.string("country"),
                     .type = element.string("type"),
                     .subtype = element.string("subtype"),
                     .text = element.string("text"),
                     .unit = element.string("unit"),
                     .s = s_on_road(element, road),
                     .t = element.number("t", offsets),
                     .above = element.lenient_number("zOffset", 0, offsets),
                     .turn = element.lenient_number("hOffset", 0, turns),
                     .width = std::max(0.0, element.lenient_number("width", 0, offsets)),
                     .height = std::max(0.0, element.lenient_number("height", 0, offsets)),
                     .facing = orientation == "+"   ? Facing::with_s
                               : orientation == "-" ? Facing::against_s
                                                    : Facing::both,
                     .dynamic = element.text("dynamic") == "yes"};
    if (const double value = element.lenient_number("value", -1, most::number); value >= 0)
        signal.value = value;
    return signal;
}

std::vector<Vec2> read_outline(const Element& element, const Road& road, MapObject& object) {
    const Element outline =
        element.child("outline") ? element.child("outline") : element.child("outlines").child("outline");
    const Placement frame(road.point(object.s, object.t), road.line->at(object.s).heading + object.turn);
    std::vector<Vec2> corners;
    for (const char* kind : {"cornerLocal", "cornerRoad"})
        for (const Element& corner : outline.children(kind)) {
            corners.push_back(
                corner.name() == "cornerLocal"
                    ? Vec2{corner.number("u", offsets), corner.number("v", offsets)}
                    : frame.to_local(road.point(corner.number("s", most::offset), corner.number("t", offsets)).plan()));
            object.height = std::max(object.height, corner.lenient_number("height", 0, sizes));
        }
    if (corners.size() > most_corners)
        outline.fail(fmt::format("<outline> has more than {} corners", most_corners));
    if (corners.size() > 1 && distance(corners.front(), corners.back()) < 1e-6)
        corners.pop_back();
    return corners.size() < 3 ? std::vector<Vec2>() : corners;
}

void add_repeats(const Element& repeat, const MapObject& object, const Road& road, RoadFacts& facts) {
    const Range s = range_on_road(repeat, road);
    const double whole = std::max(1e-9, repeat.lenient_number("length", 0, most::length));
    const auto course = [&](const std::string& name, double absent, Range range) {
        const double first = repeat.lenient_number((name + "Start").c_str(), absent, range);
        const double last = repeat.lenient_number((name + "End").c_str(), absent, range);
        return Range{first, std::lerp(first, last, std::min(1.0, s.size() / whole))};
    };
    const std::size_t text_size = object.id.size() + object.name.size() + object.type.size();
    repeat.count_parts(text_size / 128);
    const MapRail rail{object.id,
                       object.name,
                       object.type,
                       s,
                       course("t", object.t, offsets),
                       course("zOffset", object.above, offsets),
                       course("width", object.width, sizes),
                       course("height", object.height, sizes)};
    double spacing = repeat.lenient_number("distance", 0, most::length);
    if (spacing == 0) {
        if (s.size() > 0)
            facts.rails.push_back(rail);
        return;
    }
    if (spacing < closest_repeats) {
        repeat.warn("spacing",
                    fmt::format("objects repeat every {:g} m, which is raised to {:g} m", spacing, closest_repeats));
        spacing = closest_repeats;
    }
    const Range length = course("length", object.length, sizes);
    const Range radius = course("radius", object.radius, sizes);
    const std::size_t parts_of_one = 1 + object.outline.size() / 8 + text_size / 128;
    for (int i = 0; i * spacing <= s.size() + 1e-9; ++i) {
        if (facts.objects.size() >= most_objects)
            return repeat.warn("objects", fmt::format("only the first {} objects on a road are kept", most_objects));
        repeat.count_parts(parts_of_one);
        const auto at = [&](Range r) { return std::lerp(r.low, r.high, s.size() > 0 ? i * spacing / s.size() : 0); };
        facts.objects.push_back({object.id, object.name, object.type, s.clamp(at(s)), at(rail.t), at(rail.above),
                                 object.turn, at(length), at(rail.width), at(rail.height), at(radius), object.outline});
    }
}

void add_object(const Element& element, const Road& road, RoadFacts& facts) {
    MapObject object{element.string("id"),
                     element.string("name"),
                     element.string("type"),
                     s_on_road(element, road),
                     element.number("t", offsets),
                     element.lenient_number("zOffset", 0, offsets),
                     element.lenient_number("hdg", 0, turns),
                     std::min(element.lenient_number("length", 0, most::length), sizes.high),
                     element.lenient_number("width", 0, sizes),
                     element.lenient_number("height", 0, sizes),
                     element.lenient_number("radius", 0, sizes)};
    object.outline = read_outline(element, road, object);
    if (!element.child("repeat"))
        facts.objects.push_back(object);
    for (const Element& repeat : element.children("repeat"))
        add_repeats(repeat, object, road, facts);
}

} // namespace

void read_furniture(const Element& element, const Road& road, RoadFacts& facts) {
    for (const Element& signal : element.child("signals").children("signal"))
        facts.signals.push_back(read_signal(signal, road));
    const Element objects = element.child("objects");
    for (const Element& object : objects.children("object"))
        add_object(object, road, facts);
    for (const auto& [name, ranges] : {std::pair("bridge", &facts.bridges), std::pair("tunnel", &facts.tunnels)})
        for (const Element& each : objects.children(name))
            if (const Range s = range_on_road(each, road); s.size() > 0) {
                *ranges = with(*ranges, s);
                if (ranges->size() > most_structures)
                    each.fail(fmt::format("it has more than {} {}s", most_structures, name));
            }
}

void read_controllers(const Element& root, Map& map) {
    std::unordered_multimap<std::string_view, MapSignal*> signals;
    for (RoadFacts& facts : map.facts)
        for (MapSignal& signal : facts.signals)
            signals.emplace(signal.id, &signal);
    IdTable ids;
    for (const Element& controller : root.children("controller")) {
        bool has_traffic_lights = false;
        for (const Element& control : controller.children("control")) {
            const auto [first, last] = signals.equal_range(control.text("signalId"));
            if (first == last)
                control.warn("control", fmt::format("there is no signal {}", in_quotes(control.text("signalId"))));
            std::for_each(first, last, [&](const auto& entry) {
                control.count_parts(1);
                entry.second->controller = map.controllers.size();
                has_traffic_lights = has_traffic_lights || entry.second->is_traffic_light();
            });
        }
        ids.emplace(controller.text("id"), map.controllers.size());
        map.controllers.push_back(
            {controller.string("id"), controller.string("name"), std::nullopt, has_traffic_lights});
    }
    const std::vector<Element> junctions = root.children("junction");
    for (std::size_t junction = 0; junction < junctions.size(); ++junction)
        for (const Element& named : junctions[junction].children("controller")) {
            if (const auto found = ids.find(named.text("id")); found != ids.end())
                map.controllers[found->second].junction = junction;
            else
                named.warn("controller", fmt::format("there is no controller {}", in_quotes(named.text("id"))));
        }
}

} // namespace roadloom::opendrive
