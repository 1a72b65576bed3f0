// The sections of a scenario: the tables and readers that other sections use.
#pragma once

#include "scenario/model/limits.hpp"
#include "scenario/parse/keys.hpp"

namespace roadloom {

/// A text that is not empty. The name is empty after a fault.
Name read_name(const YamlValue& value);
/// That of a quantity's unit; `any` where it has none.
Dimension dimension_of(const YamlValue& value);
/// An absolute path; empty after a fault.
std::filesystem::path read_path(const YamlValue& value, const std::filesystem::path& folder);
/// [[x, y], ...]
std::optional<std::vector<Vec2>> read_points(const YamlValue& value);

inline const ValueForm a_list_of_points = list_of(pair_of(a_length(limits::coordinate)));
inline const ValueForm a_side = one_of({"left", "right"});
inline const ValueForm the_word_none = one_of({"none"});
/// Only the schema offers these. The reader goes by the rows of data/tables/design_rules.yaml.
inline const ValueForm a_design_class = one_of({"EKA 1A", "EKA 1B", "EKA 2", "EKA 3"});
inline const ValueForm a_fog_range = a_length({5, 100000});

// While a table is being made, those of other files may not exist yet. It may take only their addresses.
extern const KeyTable<Scenario> scenario_keys;
extern const KeyTable<CrossSection> cross_section_keys;
extern const KeyTable<RoadSettings> road_keys;
extern const KeyTable<RoadSettings> land_keys;
extern const KeyTable<CourseDescription> course_keys;
extern const KeyTable<AreaDescription> area_keys;
extern const KeyTable<MapDescription> map_keys;
extern const KeyTable<NodeDescription> node_keys;
extern const KeyTable<LaneChangesDescription> lane_change_keys;
extern const KeyTable<ObstaclesDescription> obstacle_keys;
extern const KeyTable<StructuresDescription> structure_keys;
extern const KeyTable<LevelCrossingsDescription> level_crossing_keys;
extern const KeyTable<SignalsDescription> signal_keys;
extern const KeyTable<SignsDescription> sign_keys;
extern const KeyTable<SignalActionDescription> signal_action_keys;
extern const KeyTable<SignActionDescription> sign_action_keys;
extern const KeyTable<CountryDescription> country_keys;
extern const KeyTable<ActorDescription> actor_keys;
extern const KeyTable<TrafficDescription> traffic_keys;
extern const KeyTable<FollowingChange> following_keys;
extern const KeyTable<CrowdDescription> crowd_keys;
extern const KeyTable<WeatherChange> weather_keys;
extern const KeyTable<WeatherChange> weather_change_keys;
extern const KeyTable<AlternativeDescription> alternative_keys;
extern const KeyTable<ConnectionDescription> choice_keys;
extern const KeyTable<StaircaseDescription> staircase_keys;
extern const KeyTable<RuleDescription> trigger_keys;
extern const KeyTable<RuleDescription> action_keys;

std::vector<NamedCrossSection> read_cross_sections(const YamlValue& value, ScenarioReading& reading);
/// What holds where the scenario has no `defaults`.
RoadSettings built_in_road_settings();

/// A scenario in that file before any key is read.
Scenario default_scenario(const std::filesystem::path& file);
/// A node with the scenario's values. The names of its cross section and land types are left to the compiler.
NodeDescription default_node(Name name, const Scenario& scenario);

// All the keys of each kind of node.
KeyLists course_tables();
KeyLists area_tables();
KeyLists map_tables();
KeyLists group_tables();
KeyLists interchange_tables();
// Each reads one entry under `courses`, `areas` or `maps`.
NodeDescription read_course_node(const YamlValue& entry, const Scenario& scenario, ScenarioReading& reading);
NodeDescription read_area_node(const YamlValue& entry, const Scenario& scenario, ScenarioReading& reading);
NodeDescription read_map_node(const YamlValue& entry, const Scenario& scenario, ScenarioReading& reading);
/// The name, and the settings that all kinds of node have.
NodeDescription read_node_settings(const YamlValue& entry, const YamlMap& map, const Scenario& scenario,
                                   ScenarioReading& reading);
/// Adds the nodes under `courses`, `areas`, `maps` or `groups`, with all that their groups bring.
void read_nodes(const KeyValue& section, Scenario& scenario);
/// A start on a group is one on the member that has its first port.
void start_within_group(Scenario& scenario);
void read_map_file(const YamlValue& file, MapDescription& description, ScenarioReading& reading);
ValueForm actor_form();
void read_actors(const KeyValue& value, NodeDescription& node);
void read_presets(const KeyValue& value, Scenario& scenario);

ValueForm path_step_form();
std::optional<PathStep> read_path_step(const YamlValue& value, ScenarioReading& reading);
void read_design_class(const KeyValue& value, DesignChoice& design);

/// What is given replaces what `traffic` holds. Only the top level passes `following`, and has its keys.
void read_traffic(const KeyValue& value, TrafficDescription& traffic, Following* following = nullptr);
/// What is given replaces what `crowds` holds.
void read_crowds(const KeyValue& value, CrowdDescription& crowds);

ConnectionDescription read_connection(const YamlValue& entry, ScenarioReading& reading);
Variable read_variable(const YamlValue& entry);
/// Adds it to the network, with its variables.
void read_staircase(const YamlValue& entry, Network& network, ScenarioReading& reading);
RuleDescription read_rule(const YamlValue& value, ScenarioReading& reading);

} // namespace roadloom
