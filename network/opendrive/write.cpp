#include "network/opendrive/write.hpp"

#include "base/text.hpp"
#include "network/opendrive/write_parts.hpp"

#include <fmt/format.h>

#include <sstream>

namespace roadloom {
namespace opendrive {
namespace {

void write_heights(pugi::xml_node element, const Road& road) {
    const Range all{0, road.length()};
    add_cubics(add(element, "elevationProfile"), "elevation", "s", road.elevation, all);
    const pugi::xml_node lateral = add(element, "lateralProfile");
    if (road.superelevation.bounds(all) != Range{})
        add_cubics(lateral, "superelevation", "s", road.superelevation, all);
    const Range across = road.shape.empty() ? Range{} : road.envelope(all);
    for (const ShapeCut& cut : road.shape)
        for (const auto& [t, a, b, c, d] : cut.height.over(across))
            add(lateral, "shape", {{"s", std::max(0.0, cut.s)}, {"t", t}, {"a", a}, {"b", b}, {"c", c}, {"d", d}});
}

void write_road(pugi::xml_node root, const Map& map, std::size_t index) {
    const Road& road = map.roads[index];
    const RoadFacts& facts = map.facts[index];
    const pugi::xml_node element =
        add(root, "road",
            {{"id", road.id},
             {"name", facts.name},
             {"length", road.length()},
             {"junction", facts.junction ? std::string_view(map.junctions[*facts.junction].id) : "-1"},
             {"rule", road.drive_on == Side::left ? "LHT" : "RHT"}});
    write_road_links(element, map, index);
    const pugi::xml_node type = add(element, "type", {{"s", 0.0}, {"type", facts.is_urban ? "town" : "rural"}});
    if (std::isfinite(road.speed_limit))
        add(type, "speed", {{"max", 3.6 * road.speed_limit}, {"unit", "km/h"}});
    else
        add(type, "speed", {{"max", "no limit"}});
    write_plan_view(element, *road.line);
    write_heights(element, road);
    write_lanes(element, map, index);
    write_furniture(element, road, facts);
}

/// From version 1.7 on, ASAM's checker takes a lane offset that steps at a section for a gap between the lanes.
bool has_stepped_offset(const Road& road) {
    return std::ranges::any_of(std::span(road.sections).subspan(1), [&](const LaneSection& section) {
        return std::abs(road.lane_offset.at(section.start).value - road.lane_offset.at(section.start - 1e-6).value) >
               0.01;
    });
}

/// From version 1.7 on, a cubic's length must be true to 1 mm. That of an imported one is kept, as all s depend on it.
bool has_stretched_curve(const Road& road) {
    return std::ranges::any_of(road.line->segments(), [](const Segment& segment) {
        return segment.shape == Segment::Shape::cubic &&
               std::abs(norm(segment.cubic->curve.velocity(segment.cubic->parameter[0])) * segment.cubic->parameter[1] -
                        1) *
                       segment.s.size() >
                   0.0009;
    });
}

bool needs_version_1_8(pugi::xml_node root) {
    return root.select_node(".//lane[@type='walking' or @type='shared' or @type='slipLane' or @direction] | "
                            ".//roadMark[@color='black' or @color='violet'] | .//object[@type='roadSurface']")
               .node()
               .type() == pugi::node_element;
}

} // namespace

pugi::xml_node add(pugi::xml_node parent, const char* name, std::initializer_list<Field> fields) {
    pugi::xml_node element = parent.append_child(name);
    for (const Field& field : fields) {
        const auto* number = std::get_if<double>(&field.value);
        const std::string text = number != nullptr ? fmt::format("{:.15g}", *number == 0 ? 0 : *number)
                                                   : std::string(std::get<std::string_view>(field.value));
        if (!text.empty())
            element.append_attribute(field.name) = text.c_str();
    }
    return element;
}

void add_cubics(pugi::xml_node parent, const char* name, const char* start, const Profile& profile, Range over,
                double base) {
    for (const auto& [s, a, b, c, d] : profile.over(over))
        add(parent, name, {{start, s - base}, {"a", a}, {"b", b}, {"c", c}, {"d", d}});
}

std::string_view word_among(std::span<const std::string_view> words, std::string_view word) {
    const auto found = std::ranges::find(words, lower_case(word), lower_case);
    return found == words.end() ? words.front() : *found;
}

} // namespace opendrive

std::string opendrive_text(const Map& map) {
    using opendrive::add;
    pugi::xml_document document;
    pugi::xml_node declaration = document.append_child(pugi::node_declaration);
    declaration.append_attribute("version") = "1.0";
    declaration.append_attribute("encoding") = "UTF-8";
    const pugi::xml_node root = add(document, "OpenDRIVE");
    const pugi::xml_node header =
        add(root, "header", {{"revMajor", "1"}, {"revMinor", "8"}, {"name", map.name}, {"vendor", "Roadloom"}});
    if (!map.geo_reference.empty())
        add(header, "geoReference").append_child(pugi::node_cdata).set_value(map.geo_reference.c_str());
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        opendrive::write_road(root, map, road);
    opendrive::write_junctions(root, map);
    if ((std::ranges::any_of(map.roads, opendrive::has_stepped_offset) ||
         std::ranges::any_of(map.roads, opendrive::has_stretched_curve)) &&
        !opendrive::needs_version_1_8(root))
        header.attribute("revMinor") = 6;
    std::ostringstream text;
    document.save(text, "  ");
    return std::move(text).str();
}

} // namespace roadloom
