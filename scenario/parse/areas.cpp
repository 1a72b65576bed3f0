// An area is marked as faulty where a value that shapes it cannot be read. It is then not built.
#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

constexpr Range area_slopes{-0.12, 0.12};
constexpr Range turn_lane_lengths{15, 300}; ///< m; the shortest holds a truck that waits
constexpr double usual_turn_lane = 40;      ///< m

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

const KeyTable<Sides<double>> turn_lane_keys{
    {"left", a_length(turn_lane_lengths), &Sides<double>::left, "", "The length of the lane for turning left"},
    {"right", a_length(turn_lane_lengths), &Sides<double>::right, "", "The length of the lane for turning right"}};

const ValueForm some_turn_lanes = any_of({one_of({"none", "left", "right", "both"}), section_of({&turn_lane_keys})});

/// The value in one of the forms that its key allows.
KeyValue in_form(const KeyValue& value, std::size_t form) {
    return {value, value.form.parts.at(form), value.siblings, value.reading};
}

// The next three read the same key of an area, and of one of its ports.

template <typename Spec>
void read_turn_lanes(const KeyValue& value, Spec& spec) {
    enum class Which { none, left, right, both };
    Sides<double>& lengths = spec.arm.turn_lanes.emplace();
    if (value.is_map()) {
        turn_lane_keys.read(value, lengths, value.reading);
        return;
    }
    const Which which = in_form(value, 0).as<Which>().value_or(Which::none);
    lengths = {which == Which::left || which == Which::both ? usual_turn_lane : 0,
               which == Which::right || which == Which::both ? usual_turn_lane : 0};
}

template <typename Spec>
void read_zebra(const KeyValue& value, Spec& spec) {
    read_value(value, spec.arm.zebra);
}

template <typename Spec>
void read_island(const KeyValue& value, Spec& spec) {
    read_value(value, spec.arm.island);
}

struct PortDescription : AreaPortSpec {
    std::optional<Name> cross_section_name;
};

const KeyTable<PortDescription> port_keys{
    {"at", a_length(limits::coordinate), &AreaPortSpec::at, "", "From the middle of its side, rightward or upward"},
    {"cross_section", a_name, &PortDescription::cross_section_name, "", "In place of the area's"},
    {"angle", an_angle({-2 * pi, 2 * pi}), &AreaPortSpec::angle, "",
     "In which its arm leads out, to the left of upward"},
    {"turn_lanes", some_turn_lanes, read_turn_lanes<AreaPortSpec>, "", "The turns that have a lane of their own"},
    {"zebra", a_flag, read_zebra<AreaPortSpec>, "", "A zebra lies across its arm"},
    {"island", a_flag, read_island<AreaPortSpec>, "", "A raised island parts its arm's two directions"}};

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
                 !map || map.has_stray_key() || (map["at"] && !port.at) || (map["angle"] && !port.angle))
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
    if (!value.is_list())
        area.spec.slope.y = in_form(value, 0).as<double>().value_or(0);
    else if (const auto rises = in_form(value, 1).pair<double>({"rightward", "upward"}))
        area.spec.slope = {rises->front(), rises->back()};
}

/// A number, or the ports' names.
void read_arms(const KeyValue& value, AreaDescription& area) {
    std::vector<AreaPortSpec>& arms = area.spec.arms;
    if (!value.is_list()) {
        if (const auto count = in_form(value, 0).as<int>())
            arms = even_arms(*count, value.source());
        area.faulty = area.faulty || arms.empty();
        return;
    }
    for (const YamlValue& item : value.items()) {
        const std::string name = upper_case(read_name(item).value);
        const bool is_new = std::ranges::count(arms, name, &AreaPortSpec::name) == 0;
        if (name.empty() || !is_new)
            area.faulty = true;
        if (!is_new)
            item.error(fmt::format("the port {} is given twice", in_quotes(name)));
        else if (!name.empty() && std::ssize(arms) <= most_arms)
            arms.push_back({.name = name, .source = item.source()});
    }
    if (const auto count = std::ssize(value.items()); count < least_arms || count > most_arms) {
        value.error(fmt::format("there must be from {} to {} arms", least_arms, most_arms));
        area.faulty = true;
    }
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
    {"template",
     one_of({"crossroads", "roundabout", "t_junction", "on_ramp", "off_ramp", "transition", "ramps", "junction"}),
     read_template, "", "A ready layout of ports and lanes"},
    {"size", pair_of(a_length(limits::area_size)), read_size, "", "[width, length]"},
    {"arms", any_of({a_whole_number(least_arms, most_arms), list_of(a_name, least_arms)}), read_arms, "",
     "Of a junction or a roundabout: how many, at equal angles, or their ports' names"},
    {"ring_lanes", a_whole_number(1, 2), &AreaSpec::ring_lanes, "", "Of a roundabout"},
    {"turn_lanes", some_turn_lanes, read_turn_lanes<AreaSpec>, "", "On every arm that has such a turn"},
    {"zebra", a_flag, read_zebra<AreaSpec>, "", "A zebra lies across every arm"},
    {"island", a_flag, read_island<AreaSpec>, "", "A raised island parts the two directions of every arm"},
    {"slope", any_of({a_number(area_slopes), pair_of(a_number(area_slopes))}), read_slope, "",
     "The rise upward, or [rightward, upward]"},
    {"ports", by_name(any_of({a_name, section_of({&port_keys})})), read_ports, "",
     "By name. A single word is the port's cross section."},
    {"lanes", list_of(section_of({&lane_keys})), read_lanes, "", "Without a template, each way through the area"},
    {"control", any_of({one_of({"right_before_left", "all_way_stop", "signals", "none"}), section_of({&control_keys})}),
     read_control, "", "Who has the right of way"}};

} // namespace roadloom
