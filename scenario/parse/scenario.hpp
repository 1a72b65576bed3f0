// A scenario as it is described: plain data that may be edited. Values are SI. Names are not yet resolved,
// and nothing is checked that involves two parts of the file; compile_scenario does that.
// A part that could not be read is empty or marked `faulty`, so that it causes no further errors.
#pragma once

#include "base/name_table.hpp"
#include "network/areas/area_spec.hpp"
#include "scenario/model/network.hpp"

#include <filesystem>

namespace roadloom {

using Name = Given<std::string>;

/// What is not given comes from the defaults.
struct LandscapeSettings {
    std::optional<Name> type;
    std::optional<Range> altitude;
    std::optional<Range> ripple;
    std::optional<Range> offset;
    std::optional<Range> width;
    std::optional<std::vector<Given<PlacedHeightCurve>>> height_curves;
};

/// The keys that courses, areas and the defaults share.
struct RoadSettings {
    std::optional<Name> cross_section;
    std::optional<double> speed_limit;
    Sides<LandscapeSettings> landscape;
};

/// Picks a row of the design guidelines: at most one of the two.
struct DesignChoice {
    std::optional<Given<double>> speed;
    std::optional<Name> motorway_class;
};

struct PathStep {
    PathElement element; ///< a random stretch has no rules yet
    DesignChoice design; ///< of a random stretch
    Source source;
};

struct ObjectDescription {
    ObjectSpec spec; ///< without its land type
    Source type_source;
    Source s_source;
};

struct CourseDescription {
    std::vector<PathStep> path;
    bool faulty = false; ///< a step of the path is missing
    DesignChoice design;
    Given<std::vector<Given<ProfilePoint>>> elevation;
    Banking banking = Banking::none;
    std::vector<Given<ProfilePoint>> bank;
    std::vector<ObjectDescription> objects;
};

struct AreaDescription {
    AreaSpec spec;                                        ///< without what comes from settings and names
    std::vector<std::optional<Name>> port_cross_sections; ///< one for each of spec.ports
    bool faulty = false;
};

struct MapDescription {
    std::filesystem::path file;     ///< absolute
    std::shared_ptr<const Map> map; ///< null after a fault
};

struct ActorDescription {
    Actor actor; ///< without its ports
    Source at_source;
    std::optional<Name> from;
    std::optional<Name> to;
    bool faulty = false;
};

struct NodeDescription {
    Name name;
    RoadSettings settings;
    std::variant<std::monostate, CourseDescription, AreaDescription, MapDescription> shape;
    TrafficMix traffic;
    CrowdMix crowds;
    std::vector<NodeParameter> parameters;
    std::vector<ActorDescription> actors;
};

struct NamedCrossSection {
    std::string name;
    std::optional<CrossSection> cross_section;
};

struct NamedLandType {
    std::string name;
    Given<std::filesystem::path> file;
};

struct AlternativeDescription {
    Name to; ///< "node.PORT"
    std::optional<Name> when;
    std::optional<Given<double>> weight;
};

struct ConnectionDescription {
    Name from; ///< "node.PORT"
    Choose choose = Choose::first;
    std::vector<AlternativeDescription> alternatives;
};

struct AssignmentDescription {
    Name variable;
    Name value;
};

struct RuleDescription {
    Rule rule;                ///< without its node, s, condition and assignments
    Name node;                ///< or the actor of an `after`
    std::optional<Name> road; ///< of a map
    Given<double> s;
    std::optional<Name> when;
    std::vector<AssignmentDescription> set;
    std::vector<AssignmentDescription> answers;
    std::vector<std::pair<ActorCommand::Verb, Name>> commands;
};

struct StartDescription {
    Name node;
    std::optional<Name> road; ///< of a map
    Given<double> s;
    std::optional<Given<int>> lane;
    double speed = 0;
};

/// The kinds of name of which a whole section could not be read.
struct UnreadSections {
    bool nodes = false;
    bool cross_sections = false;
    bool land_types = false;
    bool variables = false;
};

struct Scenario {
    std::string name;
    std::uint64_t seed = 1;
    double visibility = 2000;
    double window = 60;
    Side drive_on = Side::right;
    Weather weather;
    Following following;
    StartDescription start;
    RoadSettings defaults;
    std::vector<NamedCrossSection> cross_sections;
    std::vector<NamedLandType> land_types;
    std::vector<NodeDescription> nodes; ///< in the file's order
    std::vector<ConnectionDescription> connections;
    std::vector<Variable> variables;
    std::vector<Staircase> staircases;
    std::vector<RuleDescription> rules;
    UnreadSections unread;
    bool is_bare_map = false;
};

/// Adds the faults that show in single entries. An OpenDRIVE file stands for a scenario of that one map.
/// Nothing where the bytes are neither.
/// `file` names the bytes in messages, and paths in them are relative to it.
std::optional<Scenario> parse_scenario(std::string_view bytes, const std::filesystem::path& file, ScenarioFiles& files,
                                       std::vector<Diagnostic>& diagnostics, const Network* earlier);

/// Resolves, checks and builds. Nothing where `diagnostics` then holds an error, be it an earlier one.
/// Throws an InputError where the built-in tables cannot be read.
std::optional<Network> compile_scenario(const Scenario& scenario, ScenarioFiles& files,
                                        std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
