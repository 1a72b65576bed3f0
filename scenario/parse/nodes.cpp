// What all kinds of node have in common.
#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

void read_node_traffic(const KeyValue& value, NodeDescription& description) {
    read_traffic(value, description.traffic);
}

void read_node_crowds(const KeyValue& value, NodeDescription& description) {
    read_crowds(value, description.crowds);
}

void read_node_fog(const KeyValue& value, NodeDescription& description) {
    const auto range = value.is_word("none")
                           ? Parameter{}
                           : value.reading.numbers.parameter(value, a_fog_range.dimension, a_fog_range.limits);
    if (range)
        description.node.parameters.push_back({NodeParameter::Target::fog, 0, *range});
}

void read_trial_role(const KeyValue& value, Node& node) {
    if (!value.is_word("continues") && !value.as_flag())
        return value.error("expected true, false or continues");
    node.trial = !value.as_flag() ? TrialRole::continues : *value.as_flag() ? TrialRole::begins : TrialRole::none;
}

/// Reads the name and the road settings.
NodeDescription begin_node(const YamlValue& entry, const YamlMap& map, const Scenario& scenario,
                           ScenarioReading& reading) {
    if (!is_name(entry.key()))
        entry.key_error(
            fmt::format("a node cannot be called {}: a name has only letters, digits and '_'", in_quotes(entry.key())));
    NodeDescription description = default_node({entry.key(), entry.key_source()}, scenario);
    road_keys.read(map, description.settings, reading);
    land_keys.read(map, description.settings, reading);
    return description;
}

/// Reads the keys that all kinds have. The parameters come in the order path, traffic, crowds, fog.
NodeDescription finish_node(NodeDescription description, const YamlMap& map, ScenarioReading& reading) {
    std::vector<NodeParameter> of_path = reading.numbers.take();
    obstacle_keys.read(map, description.obstacles, reading);
    signal_keys.read(map, description.signals, reading);
    sign_keys.read(map, description.signs, reading);
    node_keys.read(map, description, reading);
    std::vector<NodeParameter>& parameters = description.node.parameters;
    for (const auto* formulas : {&description.crowds.formulas, &description.traffic.formulas, &of_path})
        parameters.insert(parameters.begin(), formulas->begin(), formulas->end());
    return description;
}

} // namespace

const KeyTable<NodeDescription> node_keys{
    {"traffic", any_of({the_word_none, section_of({&traffic_keys})}), read_node_traffic, "",
     "In place of the scenario's"},
    {"crowds", any_of({the_word_none, section_of({&crowd_keys})}), read_node_crowds, "", "In place of the scenario's"},
    {"fog", any_of({the_word_none, or_formula(a_fog_range)}), read_node_fog, "",
     "The range of sight on this node, or none"},
    {"actors", by_name(actor_form()), read_actors, "", "Staged vehicles, people and animals, by name"},
    {"trial", any_of({a_flag, one_of({"continues"})}), read_trial_role, "false",
     "Each of its pieces is the next trial; with 'continues', a part of the one before"}};

KeyLists course_tables() {
    return {&road_keys,           &land_keys,     &course_keys, &lane_change_keys, &structure_keys,
            &level_crossing_keys, &obstacle_keys, &signal_keys, &sign_keys,        &node_keys};
}

KeyLists area_tables() {
    return {&road_keys, &land_keys, &area_keys, &obstacle_keys, &signal_keys, &sign_keys, &node_keys};
}

KeyLists map_tables() {
    return {&map_keys, &land_keys, &obstacle_keys, &signal_keys, &sign_keys, &node_keys};
}

NodeDescription default_node(Name name, const Scenario& scenario) {
    NodeDescription description = node_keys.defaults();
    description.lane_changes = lane_change_keys.defaults();
    description.obstacles = obstacle_keys.defaults();
    description.structures = structure_keys.defaults();
    description.level_crossings = level_crossing_keys.defaults();
    description.signals = signal_keys.defaults();
    description.signs = sign_keys.defaults();
    description.name = std::move(name);
    description.traffic = scenario.traffic;
    description.crowds = scenario.crowds;
    description.settings = scenario.defaults;
    description.settings.cross_section.reset();
    for (const Side side : {Side::left, Side::right})
        description.settings.landscape[side] = {scenario.defaults.landscape[side].spec};
    return description;
}

NodeDescription read_node_settings(const YamlValue& entry, const YamlMap& map, const Scenario& scenario,
                                   ScenarioReading& reading) {
    NodeDescription description = begin_node(entry, map, scenario, reading);
    node_keys.read(map, description, reading);
    return description;
}

NodeDescription read_course_node(const YamlValue& entry, const Scenario& scenario, ScenarioReading& reading) {
    const YamlMap map = entry.map(names_of(course_tables()));
    NodeDescription description = begin_node(entry, map, scenario, reading);
    course_keys.read(map, description.shape.emplace<CourseDescription>(course_keys.defaults()), reading);
    lane_change_keys.read(map, description.lane_changes, reading);
    structure_keys.read(map, description.structures, reading);
    level_crossing_keys.read(map, description.level_crossings, reading);
    return finish_node(std::move(description), map, reading);
}

NodeDescription read_area_node(const YamlValue& entry, const Scenario& scenario, ScenarioReading& reading) {
    const YamlMap map = entry.map(names_of(area_tables()));
    NodeDescription description = begin_node(entry, map, scenario, reading);
    auto& area = description.shape.emplace<AreaDescription>(area_keys.defaults());
    area.spec.source = map.whole().key_source();
    area.faulty = !map || map.has_stray_key();
    area_keys.read(map, area, reading);
    if (map["signals"] && !map["control"])
        area.spec.control = Control::signals;
    return finish_node(std::move(description), map, reading);
}

/// A single word is the file.
NodeDescription read_map_node(const YamlValue& entry, const Scenario& scenario, ScenarioReading& reading) {
    const YamlMap map = entry.as_text() ? YamlMap() : entry.map(names_of(map_tables()));
    NodeDescription description = begin_node(entry, map, scenario, reading);
    auto& shape = description.shape.emplace<MapDescription>(map_keys.defaults());
    if (entry.as_text())
        read_map_file(entry, shape, reading);
    map_keys.read(map, shape, reading);
    return finish_node(std::move(description), map, reading);
}

} // namespace roadloom
