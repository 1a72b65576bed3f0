#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

std::optional<Marking> read_marking(const YamlValue& value) {
    return value.keyword<Marking>({"none", "solid", "dashed", "double_solid"});
}

/// The line between two strips, where none is given.
Marking usual_marking(LaneType a, LaneType b) {
    if (a == LaneType::driving && b == LaneType::driving)
        return Marking::dashed;
    const bool kerb = a == LaneType::pavement || b == LaneType::pavement;
    return (a == LaneType::driving || b == LaneType::driving) && !kerb ? Marking::solid : Marking::none;
}

Marking usual_centre_marking(const CrossSection& section) {
    const auto innermost = [&](Side side) {
        return section.strips[side].empty() ? LaneType::verge : section.strips[side].front().type;
    };
    const Marking marking = usual_marking(innermost(Side::left), innermost(Side::right));
    const bool wide = section.driving_lanes(Side::left) + section.driving_lanes(Side::right) > 2;
    return marking == Marking::dashed && wide ? Marking::double_solid : marking;
}

std::optional<std::vector<Strip>> read_strips(const YamlValue& list) {
    std::vector<Strip> strips;
    std::vector<std::optional<Marking>> markings;
    const std::vector<YamlValue> items = list.items();
    if (items.size() > limits::most_strips) {
        list.error(fmt::format("each side of a cross section may have {} strips at most", limits::most_strips));
        return std::nullopt;
    }
    for (const YamlValue& item : items) {
        const YamlMap map = item.map({"type", "width", "marking", "barrier"});
        const auto type = map.required("type").keyword<LaneType>(
            {"driving", "edge", "shoulder", "median", "verge", "pavement", "parking", "cycling"});
        const auto width = map.required("width").quantity(Dimension::length, limits::strip_width);
        const auto barrier = map["barrier"].keyword<Barrier>({"none", "guardrail", "noise_barrier"});
        markings.push_back(read_marking(map["marking"]));
        if (type && width)
            strips.push_back({*type, *width, Marking::none, barrier.value_or(Barrier::none)});
    }
    if (strips.size() < items.size() || (list && !list.is_list() && !list.is_empty()))
        return std::nullopt;
    for (std::size_t i = 0; i < strips.size(); ++i) {
        const LaneType outside = i + 1 < strips.size() ? strips[i + 1].type : LaneType::verge;
        strips[i].marking = markings[i].value_or(usual_marking(strips[i].type, outside));
    }
    return strips;
}

std::optional<CrossSection> read_cross_section(const YamlValue& entry) {
    const YamlMap map = entry.map({"both", "left", "right", "centre_marking"});
    if (map["both"] && (map["left"] || map["right"])) {
        map["both"].key_error("'both' stands for 'left' and 'right'; give either it or them");
        return std::nullopt;
    }
    const auto left = read_strips(map[map["both"] ? "both" : "left"]);
    const auto right = map["both"] ? left : read_strips(map["right"]);
    const auto centre = read_marking(map["centre_marking"]);
    if (!map || map.has_stray_key() || !left || !right)
        return std::nullopt;

    CrossSection section{entry.key(), {*left, *right}};
    section.centre_marking = centre.value_or(usual_centre_marking(section));
    if (section.driving_lanes(Side::left) + section.driving_lanes(Side::right) == 0)
        entry.error("a cross section needs a strip of type driving, under 'both', 'left' or 'right'");
    else if (std::max(section.width(Side::left), section.width(Side::right)) > limits::widest_side)
        entry.error(fmt::format("each side of a cross section may be {} m wide at most", limits::widest_side));
    else
        return section;
    return std::nullopt;
}

} // namespace

std::vector<NamedCrossSection> read_cross_sections(const YamlValue& value) {
    std::vector<NamedCrossSection> sections;
    for (const YamlValue& entry : value.entries())
        sections.push_back({entry.key(), read_cross_section(entry)});
    return sections;
}

} // namespace roadloom
