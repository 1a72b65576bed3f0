#include "scenario/parse/sections.hpp"
#include "scenario/parse/strip_forms.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

struct StripDescription : Strip {
    std::optional<LaneType> given_type;
    std::optional<Marking> given_marking;
};

const ValueForm a_marking = one_of({"none", "solid", "dashed", "double_solid"});

const KeyTable<StripDescription> strip_keys{
    {"type", a_strip_type, &StripDescription::given_type, required, "What the strip is for"},
    {"width", a_length(limits::strip_width), &Strip::width, required, "Its width"},
    {"marking", a_marking, &StripDescription::given_marking, "",
     "Its outer line. By default it goes by the strips on either side."},
    {"barrier", a_barrier, &Strip::barrier, "none", "What stands on it"}};

Marking usual_centre_marking(const CrossSection& section) {
    const auto innermost = [&](Side side) {
        return section.strips[side].empty() ? LaneType::verge : section.strips[side].front().type;
    };
    const Marking marking = usual_marking(innermost(Side::left), innermost(Side::right));
    const bool wide = section.driving_lanes(Side::left) + section.driving_lanes(Side::right) > 2;
    return marking == Marking::dashed && wide ? Marking::double_solid : marking;
}

std::optional<std::vector<Strip>> read_strips(const YamlValue& list, ScenarioReading& reading) {
    const std::vector<YamlValue> items = list.items();
    if (items.size() > limits::most_strips) {
        list.error(fmt::format("each side of a cross section may have {} strips at most", limits::most_strips));
        return std::nullopt;
    }
    std::vector<StripDescription> strips(items.size(), strip_keys.defaults());
    bool is_whole = !list || list.is_list() || list.is_empty();
    for (std::size_t i = 0; i < items.size(); ++i) {
        strip_keys.read(items[i], strips[i], reading);
        strips[i].type = strips[i].given_type.value_or(LaneType::verge);
        is_whole = is_whole && strips[i].given_type && strips[i].width > 0;
    }
    for (std::size_t i = 0; i < strips.size(); ++i) {
        const LaneType outside = i + 1 < strips.size() ? strips[i + 1].type : LaneType::verge;
        strips[i].marking = strips[i].given_marking.value_or(usual_marking(strips[i].type, outside));
    }
    return is_whole ? std::optional(std::vector<Strip>(strips.begin(), strips.end())) : std::nullopt;
}

std::optional<CrossSection> read_cross_section(const YamlValue& entry, ScenarioReading& reading) {
    const YamlMap map = entry.map(cross_section_keys.names());
    if (map["both"] && (map["left"] || map["right"])) {
        map["both"].key_error("'both' stands for 'left' and 'right'; give either it or them");
        return std::nullopt;
    }
    const auto left = read_strips(map[map["both"] ? "both" : "left"], reading);
    const auto right = map["both"] ? left : read_strips(map["right"], reading);
    CrossSection section = cross_section_keys.defaults();
    cross_section_keys.read(map, section, reading);
    if (!map || map.has_stray_key() || !left || !right)
        return std::nullopt;

    section.name = entry.key();
    section.strips = {*left, *right};
    if (!map["centre_marking"])
        section.centre_marking = usual_centre_marking(section);
    if (section.driving_lanes(Side::left) + section.driving_lanes(Side::right) == 0)
        entry.error("a cross section needs a strip of type driving, under 'both', 'left' or 'right'");
    else if (std::max(section.width(Side::left), section.width(Side::right)) > limits::widest_side)
        entry.error(fmt::format("each side of a cross section may be {} m wide at most", limits::widest_side));
    else
        return section;
    return std::nullopt;
}

} // namespace

const KeyTable<CrossSection> cross_section_keys{
    {"both", list_of(section_of({&strip_keys})), {}, "", "The strips of each side, from the centre outward"},
    {"left", list_of(section_of({&strip_keys})), {}, "", "The strips on the left, as seen from BEGIN"},
    {"right", list_of(section_of({&strip_keys})), {}, "", "The strips on the right, as seen from BEGIN"},
    {"centre_marking", a_marking, &CrossSection::centre_marking, "",
     "The centre line. By default it goes by the lanes."}};

std::vector<NamedCrossSection> read_cross_sections(const YamlValue& value, ScenarioReading& reading) {
    std::vector<NamedCrossSection> sections;
    for (const YamlValue& entry : value.entries())
        sections.push_back({entry.key(), read_cross_section(entry, reading)});
    return sections;
}

} // namespace roadloom
