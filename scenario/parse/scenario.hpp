// A scenario as it is described: plain data that may be edited. Values are SI. Names are not yet resolved,
// and nothing is checked that involves two parts of the file; compile_scenario does that.
// A part that could not be read is empty or marked `faulty`, so that it causes no further errors.
//
// A description holds the part of the Network that it becomes, and converts to it. So a key's row can name a member of
// that part, and nothing is copied by hand. Beside it stands only what the compiler has to resolve or check.
#pragma once

#include "base/name_table.hpp"
#include "network/areas/area_spec.hpp"
#include "scenario/model/network.hpp"
#include "scenario/parse/lane_changes.hpp"
#include "scenario/parse/level_crossings.hpp"
#include "scenario/parse/obstacles.hpp"
#include "scenario/parse/signals.hpp"
#include "scenario/parse/signs.hpp"
#include "scenario/parse/structures.hpp"

#include <filesystem>

namespace roadloom {

using Name = Given<std::string>;

/// The type and the height curves are absent where the defaults hold.
struct LandscapeSettings {
    LandscapeSpec spec;
    std::optional<Name> type;
    std::optional<std::vector<Given<PlacedHeightCurve>>> height_curves;

    explicit operator LandscapeSpec&() { return spec; }
};

/// The keys that courses, areas and the defaults share.
struct RoadSettings {
    std::optional<Name> cross_section; ///< absent where the default holds
    double speed_limit = 0;            ///< m/s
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

struct CourseDescription {
    Course course;
    std::vector<PathStep> path;
    bool faulty = true;              ///< the path, or a step of it, is missing
    std::optional<Source> automatic; ///< where it says `path: auto`
    DesignChoice design;
    std::vector<Given<ProfilePoint>> elevation;
    std::vector<Given<ProfilePoint>> bank;

    explicit operator Course&() { return course; }
    explicit operator DesignChoice&() { return design; }
};

struct AreaDescription {
    AreaSpec spec;                                        ///< without what comes from settings and names
    std::vector<std::optional<Name>> port_cross_sections; ///< one for each of spec.ports
    bool faulty = false;

    explicit operator AreaSpec&() { return spec; }
};

struct OpenScenarioDescription;

struct MapDescription {
    std::filesystem::path file;                              ///< absolute
    std::shared_ptr<const Map> map;                          ///< null after a fault
    std::shared_ptr<OpenScenarioDescription> openscenario{}; ///< where the node's file is one, and names the map
};

struct PlaceDescription {
    Name port; ///< "node.PORT"
    Vec2 at;
    double height = 0;  ///< m
    double heading = 0; ///< rad, into the node
};

struct GroupDescription {
    std::vector<std::pair<std::string, Name>> ports; ///< each with its member's "node.PORT"
    std::vector<PlaceDescription> places;
    std::string interchange; ///< its kind, where it is one
    bool faulty = false;
};

struct StoryDraft;

struct ActorDescription {
    Actor actor; ///< without its roads
    Source at_source;
    std::optional<Name> road;
    std::optional<Name> from;
    std::optional<Name> to;
    bool faulty = false;

    explicit operator Actor&() { return actor; }
};

struct TrafficDescription {
    TrafficMix mix;
    std::vector<NodeParameter> formulas;

    explicit operator TrafficMix&() { return mix; }
};

struct CrowdDescription {
    CrowdMix mix;
    std::vector<NodeParameter> formulas;
};

struct NodeDescription {
    Node node;
    Name name;
    RoadSettings settings;
    std::variant<std::monostate, CourseDescription, AreaDescription, MapDescription, GroupDescription> shape;
    std::vector<Name> groups; ///< that it is a member of, outermost first
    TrafficDescription traffic;
    CrowdDescription crowds;
    std::vector<ActorDescription> actors; ///< those that enter
    std::vector<Name> actor_names;        ///< of all
    std::shared_ptr<const StoryDraft> story;
    LaneChangesDescription lane_changes;
    ObstaclesDescription obstacles;
    StructuresDescription structures;
    LevelCrossingsDescription level_crossings;
    SignalsDescription signals;
    SignsDescription signs;

    explicit operator Node&() { return node; }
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

enum class DrawsPer { study, participant };

struct ConnectionDescription {
    Name from; ///< "node.PORT"
    Choose choose = Choose::first;
    std::optional<Given<DrawsPer>> per;
    std::vector<AlternativeDescription> alternatives;
    bool is_inner = false; ///< it is one of a group's
};

struct AssignmentDescription {
    Name variable;
    Name value;
};

struct StepDescription {
    SessionStep step;
    std::optional<Name> when;
    std::optional<Name> scale;
    explicit operator SessionStep&() { return step; }
};

struct TaskDescription {
    Task task;
    std::optional<Name> when;
    explicit operator Task&() { return task; }
};

struct DesignDescription {
    std::optional<Name> until;
    std::optional<Name> then;
    Source participants_source;
};

struct RoadPlaceDescription {
    Name node;
    std::optional<Name> road; ///< of a map
    Given<double> s;
};

struct RuleDescription {
    Rule rule;                ///< without its node, s, condition and assignments
    std::string trigger_key;  ///< empty where `when` is the trigger
    Name node;                ///< or the actor of an `after`
    std::optional<Name> road; ///< of a map
    Given<double> s;
    std::optional<Name> when;
    std::vector<AssignmentDescription> set;
    std::vector<AssignmentDescription> answers;
    std::vector<std::pair<ActorCommand::Verb, Name>> commands;
    SignalActionDescription signal;
    SignActionDescription sign;
    std::optional<RoadPlaceDescription> limit; ///< of a take-over
    std::vector<StepDescription> steps;

    explicit operator Rule&() { return rule; }
};

struct StaircaseDescription : Staircase {
    std::optional<double> start;
};

struct StartDescription {
    Start start; ///< without its place
    Name node;
    std::optional<Name> road; ///< of a map
    Given<double> s;
    std::optional<Given<int>> lane;

    explicit operator Start&() { return start; }
};

/// The kinds of name of which a whole section could not be read.
struct UnreadSections {
    bool nodes = false;
    bool cross_sections = false;
    bool land_types = false;
    bool variables = false;
};

struct Scenario {
    Network network; ///< without its start, nodes and rules
    StartDescription start;
    RoadSettings defaults;
    CountryDescription country;
    TrafficDescription traffic;
    CrowdDescription crowds;
    std::vector<NamedCrossSection> cross_sections;
    std::vector<NamedLandType> land_types;
    std::vector<NodeDescription> nodes; ///< in the file's order
    std::vector<ConnectionDescription> connections;
    std::vector<RuleDescription> rules;
    DesignDescription design;
    std::array<std::vector<StepDescription>, occasion_names.size()> steps;
    std::vector<TaskDescription> tasks;
    std::vector<Name> button_uses; ///< wherever one is named
    UnreadSections unread;

    explicit operator Network&() { return network; }
};

/// Adds the faults that show in single entries. An OpenDRIVE or OpenSCENARIO file stands for a scenario of one map.
/// Nothing where the bytes are none of these.
/// `file` names the bytes in messages, and paths in them are relative to it.
std::optional<Scenario> parse_scenario(std::string_view bytes, const std::filesystem::path& file, ScenarioFiles& files,
                                       std::vector<Diagnostic>& diagnostics, const Network* earlier);

/// Resolves, checks and builds. Nothing where `diagnostics` then holds an error, be it an earlier one.
/// Throws an InputError where the built-in tables cannot be read.
std::optional<Network> compile_scenario(const Scenario& scenario, ScenarioFiles& files,
                                        std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
