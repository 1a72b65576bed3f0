// The readers of a scenario's parts.
#pragma once

#include "scenario/parse/numbers.hpp"
#include "scenario/parse/scenario.hpp"

namespace roadloom {

/// A text that is not empty. The name is empty after a fault.
Name read_name(const YamlValue& value);
/// That of a quantity's unit; `any` where it has none.
Dimension dimension_of(const YamlValue& value);
/// Nothing where the value is absent.
std::optional<Name> read_optional_name(const YamlValue& value);
std::optional<Given<double>> read_given(const YamlValue& value, Dimension dimension, Range limits);
/// An absolute path; empty after a fault.
std::filesystem::path read_path(const YamlValue& value, const std::filesystem::path& folder);
/// [[x, y], ...]
std::optional<std::vector<Vec2>> read_points(const YamlValue& value);

/// The keys of RoadSettings, followed by others.
Words with_road_keys(const Words& others);
RoadSettings read_road_settings(const YamlMap& map);

std::vector<NamedCrossSection> read_cross_sections(const YamlValue& value);

/// From the keys design_speed and design_class.
DesignChoice read_design_choice(const YamlMap& map);
std::optional<PathStep> read_path_step(const YamlValue& value, NumberReader& numbers);

Words course_keys();
CourseDescription read_course(const YamlMap& map, ScenarioFiles& files, const std::filesystem::path& folder,
                              NumberReader& numbers);

Words area_keys();
AreaDescription read_area(const YamlMap& map);

WeatherChange read_weather(const YamlValue& value, bool in_rule);
/// A node's `fog`.
std::optional<NodeParameter> read_node_fog(const YamlValue& value, NumberReader& numbers);

struct TrafficDescription {
    TrafficMix mix;
    std::vector<NodeParameter> formulas;
};

/// What a node or the whole scenario gives replaces `otherwise`. `whole` gets what only the scenario may say.
TrafficDescription read_traffic(const YamlValue& value, TrafficDescription otherwise, NumberReader& numbers,
                                Following* whole = nullptr);
FollowingChange read_traffic_action(const YamlValue& value);

struct CrowdDescription {
    CrowdMix mix;
    std::vector<NodeParameter> formulas;
};

/// What is given replaces `otherwise`, key by key.
CrowdDescription read_crowds(const YamlValue& value, CrowdDescription otherwise, NumberReader& numbers);

ConnectionDescription read_connection(const YamlValue& entry);
Variable read_variable(const YamlValue& entry);
/// Adds it to the scenario, with its variables.
void read_staircase(const YamlValue& entry, Scenario& scenario);
ActorDescription read_actor(const YamlValue& entry, NumberReader& numbers);
RuleDescription read_rule(const YamlValue& value);

} // namespace roadloom
