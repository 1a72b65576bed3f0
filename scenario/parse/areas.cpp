// An area is marked as faulty where a value that shapes it cannot be read. It is then not built.
#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

constexpr Range area_slopes{-0.12, 0.12};

/// None, with an error, where there are too many. Sets `faulty` where the value holds something, and nothing is left.
template <typename T>
std::vector<T> limited(std::vector<T> parts, const YamlValue& value, std::size_t most, std::string_view nouns,
                       bool& faulty) {
    if (parts.size() > most) {
        value.error(fmt::format("there may be {} {} at most", most, nouns));
        parts.clear();
    }
    faulty = faulty || (parts.empty() && !value.is_empty());
    return parts;
}

struct PortDescription : AreaPortSpec {
    std::optional<Name> cross_section_name;
};

const KeyTable<PortDescription> port_keys{
    {"at", a_length(limits::coordinate), &AreaPortSpec::at, "", "From the middle of its side, rightward or upward"},
    {"cross_section", a_name, &PortDescription::cross_section_name, "", "In place of the area's"}};

/// A single word is a port's cross section.
void read_ports(const KeyValue& value, AreaDescription& area) {
    std::set<std::string> seen;
    for (const YamlValue& entry : limited(value.entries(), value, limits::most_area_ports, "ports", area.faulty)) {
        PortDescription port{{.name = upper_case(entry.key()), .source = entry.key_source()}};
        if (!seen.insert(port.name).second) {
            entry.key_error(fmt::format("the port {} is given twice", in_quotes(port.name)));
            continue;
        }
        if (entry.as_text())
            port.cross_section_name = read_name(entry);
        else if (const YamlMap map = port_keys.read(entry, port, value.reading);
                 !map || map.has_stray_key() || (map["at"] && !port.at))
            area.faulty = true;
        area.spec.ports.push_back(port);
        area.port_cross_sections.push_back(port.cross_section_name);
    }
}

struct AreaLaneDescription : AreaLaneSpec {
    bool faulty = false;
};

void read_lane_port(const KeyValue& value, AreaLaneSpec& lane) {
    (value.key() == "from" ? lane.from : lane.to) = upper_case(read_name(value).value);
}

void read_lane_numbers(const KeyValue& value, AreaLaneDescription& lane) {
    const auto numbers = value.pair<int>({"from", "to"});
    lane.lanes = numbers.value_or(lane.lanes);
    lane.faulty = lane.faulty || !numbers;
}

void read_lane_points(const KeyValue& value, AreaLaneDescription& lane) {
    lane.through = limited(read_points(value).value_or(std::vector<Vec2>{}), value, limits::most_lane_points, "points",
                           lane.faulty);
}

const KeyTable<AreaLaneDescription> lane_keys{
    {"from", a_name, read_lane_port, required, "The port where it begins"},
    {"to", a_name, read_lane_port, required, "The port where it ends"},
    {"lanes", pair_of(a_whole_number(1, 100)), read_lane_numbers, "[1, 1]",
     "The driving lanes at the two ports; 1 is the innermost"},
    {"through", a_list_of_points, read_lane_points, "", "Points on its way, in the area's frame"},
    {"yield", a_flag, &AreaLaneSpec::yields, "false", "It gives way to the lanes that it crosses"}};

void read_lanes(const KeyValue& value, AreaDescription& area) {
    for (const YamlValue& item : limited(value.items(), value, limits::most_area_lanes, "lanes", area.faulty)) {
        AreaLaneDescription lane = lane_keys.defaults();
        lane.source = item.source();
        lane_keys.read(item, lane, value.reading);
        area.faulty = area.faulty || lane.faulty || lane.from.empty() || lane.to.empty();
        area.spec.lanes.push_back(lane);
    }
}

void read_template(const KeyValue& value, AreaDescription& area) {
    area.faulty = !read_value(value, area.spec.shape) || area.faulty;
}

void read_size(const KeyValue& value, AreaDescription& area) {
    if (const auto size = value.pair<double>({"width", "length"}))
        area.spec.size = Vec2{size->front(), size->back()};
    else
        area.faulty = true;
}

/// A single value is the rise upward.
void read_slope(const KeyValue& value, AreaDescription& area) {
    const auto as = [&](std::size_t form) {
        return KeyValue{value, value.form.parts.at(form), value.siblings, value.reading};
    };
    if (!value.is_list())
        area.spec.slope.y = as(0).as<double>().value_or(0);
    else if (const auto rises = as(1).pair<double>({"rightward", "upward"}))
        area.spec.slope = {rises->front(), rises->back()};
}

void read_priority(const KeyValue& value, AreaDescription& area) {
    for (const YamlValue& port : value.is_text() ? value.one_or_more() : value.items()) {
        area.spec.priority.push_back({.name = upper_case(read_name(port).value), .source = port.source()});
        area.faulty = area.faulty || area.spec.priority.back().name.empty();
    }
}

const KeyTable<AreaDescription> control_keys{
    {"priority", list_of(a_name), read_priority, required, "The ports of the road that has priority"}};

void read_control(const KeyValue& value, AreaDescription& area) {
    AreaSpec& spec = area.spec;
    YamlValue ports;
    if (value.is_map()) {
        ports = control_keys.read(value, area, value.reading)["priority"];
        spec.control = spec.priority.empty() ? Control::none : Control::priority;
    } else {
        // The word `priority` is known here, so that the error below can say what it lacks.
        spec.control = value.keyword<Control>({"none", "priority", "right_before_left", "all_way_stop", "signals"})
                           .value_or(Control::none);
    }
    if (spec.priority.empty() && (spec.control == Control::priority || ports.is_empty())) {
        value.error("name the ports that have priority, as in {priority: [BOTTOM_1, TOP_1]}");
        spec.control = Control::none;
    }
}

} // namespace

const KeyTable<AreaDescription> area_keys{
    {"template", one_of({"crossroads", "roundabout", "t_junction", "on_ramp", "off_ramp", "transition", "ramps"}),
     read_template, "", "A ready layout of ports and lanes"},
    {"size", pair_of(a_length(limits::area_size)), read_size, "", "[width, length]"},
    {"slope", any_of({a_number(area_slopes), pair_of(a_number(area_slopes))}), read_slope, "",
     "The rise upward, or [rightward, upward]"},
    {"ports", by_name(any_of({a_name, section_of({&port_keys})})), read_ports, "",
     "By name. A single word is the port's cross section."},
    {"lanes", list_of(section_of({&lane_keys})), read_lanes, "", "Without a template, each way through the area"},
    {"control", any_of({one_of({"right_before_left", "all_way_stop", "signals", "none"}), section_of({&control_keys})}),
     read_control, "", "Who has the right of way"}};

} // namespace roadloom
