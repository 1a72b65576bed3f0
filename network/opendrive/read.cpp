#include "network/opendrive/read.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace opendrive {
namespace {

constexpr std::size_t most_errors = 20;

/// Runs a step, and keeps its error so that the next can still be tried.
template <typename Step>
void attempt(std::vector<Diagnostic>& errors, Step step) {
    try {
        step();
    } catch (const InputError& error) {
        errors.insert(errors.end(), error.diagnostics().begin(), error.diagnostics().end());
        if (errors.size() >= most_errors) {
            add_error(errors, {errors.back().source.file}, "there are too many errors to read on");
            throw InputError(std::move(errors));
        }
    }
}

IdTable read_ids(const std::vector<Element>& elements, std::vector<Diagnostic>& errors) {
    IdTable ids;
    for (std::size_t i = 0; i < elements.size(); ++i)
        attempt(errors, [&] {
            const Element& element = elements[i];
            if (!element.has("id"))
                element.fail(fmt::format("a <{}> lacks 'id'", element.name()));
            if (const auto [first, is_new] = ids.emplace(element.text("id"), i); !is_new)
                element.fail(fmt::format("the {} in line {} has this id already", element.name(),
                                         elements[first->second].source().line));
        });
    return ids;
}

/// Returns the offset.
Placement read_header(const Element& header, Map& map) {
    const double major = header.lenient_number("revMajor", 1, most::offset);
    const double minor = header.lenient_number("revMinor", 4, most::offset);
    if (major != 1 || minor > 8)
        header.warn("version", fmt::format("this is version {:g}.{:g}, and is read as 1.8", major, minor));
    map.name = header.string("name");
    map.geo_reference = trimmed(header.child("geoReference").node().text().get());
    const Element offset = header.child("offset");
    const auto shift = [&](const char* axis) { return offset.number_or(axis, 0, most::coordinate); };
    return {{shift("x"), shift("y"), shift("z")}, offset.number_or("hdg", 0, most::offset)};
}

void read_road(const Element& element, const Placement& offset, Road& road, RoadFacts& facts) {
    road.id = element.string("id");
    facts.name = element.string("name");
    const std::string rule = upper_case(element.text("rule"));
    if (!rule.empty() && rule != "RHT" && rule != "LHT")
        element.fail(fmt::format("'rule' is {}, and must be RHT or LHT", in_quotes(element.text("rule"))));
    road.drive_on = rule == "LHT" ? Side::left : Side::right;
    road.line = std::make_shared<const ReferenceLine>(read_plan_view(element, offset));
    read_lanes(element, road);
    read_heights(element, offset.origin().z, road);
    read_road_types(element, road, facts);
    read_furniture(element, road, facts);
}

Map read_map(const Element& root) {
    if (root.name() != "OpenDRIVE")
        root.fail(fmt::format("this is not an OpenDRIVE file: its root is <{:.40}>, not <OpenDRIVE>", root.name()));
    const std::vector<Element> roads = root.children("road");
    const std::vector<Element> junctions = root.children("junction");
    if (roads.empty())
        root.fail("the file has no <road>");
    Map map;
    const Placement offset = read_header(root.child("header"), map);

    std::vector<Diagnostic> errors;
    const IdTable road_ids = read_ids(roads, errors);
    const IdTable junction_ids = read_ids(junctions, errors);
    map.roads.resize(roads.size());
    map.facts.resize(roads.size());
    for (std::size_t i = 0; i < roads.size() && !root.is_exhausted(); ++i)
        attempt(errors, [&] { read_road(roads[i], offset, map.roads[i], map.facts[i]); });
    if (!errors.empty()) {
        sort_by_position(errors);
        throw InputError(std::move(errors));
    }
    if (std::ranges::none_of(map.roads, [](const Road& road) { return road.length() > 0; }))
        root.fail("none of the file's roads has a length");

    for (const Element& junction : junctions)
        map.junctions.push_back({junction.string("id"), junction.string("name")});
    read_links(roads, junctions, road_ids, junction_ids, map);
    read_controllers(root, map);
    complete_speed_limits(map);
    report_unused(root);
    try {
        complete_map(map);
    } catch (const InputError& error) { // it knows nothing of the file
        root.fail(error.diagnostics().front().message);
    }
    return map;
}

} // namespace
} // namespace opendrive

LoadedMap load_map(const std::filesystem::path& file) {
    return parse_map(read_bytes(file, most_map_megabytes), file);
}

LoadedMap parse_map(std::string_view bytes, const std::filesystem::path& file) {
    opendrive::XmlFile xml(bytes, file.string());
    auto map = std::make_shared<const Map>(opendrive::read_map(xml.root()));
    return {std::move(map), xml.warnings()};
}

} // namespace roadloom
