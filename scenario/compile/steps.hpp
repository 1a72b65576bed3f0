// The steps from a Scenario to a Network. Each goes on after a fault, and passes over what an earlier fault has spoilt.
#pragma once

#include "scenario/compile/catalogue.hpp"
#include "scenario/compile/design_table.hpp"

namespace roadloom {

/// What the steps share.
struct Compilation {
    const Scenario& scenario;
    ScenarioFiles& files;
    std::vector<Diagnostic>& diagnostics;
    Catalogue catalogue{scenario, files, diagnostics};
    DesignTable design{files};
    ExpressionNames names;
    NameTable actors{"actor"};
    /// So far. After a fault, a course may have no length, an area no routes, and a port no strips.
    Network network;
    std::vector<NameTable> port_names; ///< for each node
    double turning = 0;                ///< rad, of all paths so far
    double length = 0;                 ///< m, likewise
    std::size_t expressions = 0;

    void error(const Source& source, std::string message) { add_error(diagnostics, source, std::move(message)); }
    void warning(const Source& source, std::string message) { add_warning(diagnostics, source, std::move(message)); }
};

/// A node's settings, with the defaults filled in.
struct Roadside {
    std::optional<CrossSection> cross_section;
    double speed_limit = 0; ///< m/s
    Sides<LandscapeSpec> landscape;
};

void compile_nodes(Compilation& state);
Course compile_course(const CourseDescription& description, const Roadside& settings, Compilation& state);
/// Needs the course's cross section and rules. Sets its length only where the path has no fault.
void compile_path(const CourseDescription& description, Course& course, Compilation& state);
/// From "node.PORT". That of a group gives its member's.
std::optional<PortRef> find_port(const Name& name, std::string_view key, Compilation& state);
/// Gives each group its ports, and its members their ties.
void compile_groups(Compilation& state);
void compile_connections(Compilation& state);
/// Finds the paths of the courses that say `path: auto`.
void fit_automatic_paths(Compilation& state);
/// Eases loops shut that miss by a little, and notes those that miss by more.
void close_loops(Compilation& state);
/// An error where a member hangs on nothing. Sets the spans.
void check_groups(Compilation& state);
/// What stands on and along each node's roads. Every path is known by then, unless it has a fault.
void furnish_nodes(Compilation& state);
// Its steps, in their order. Each is called for every node.
void compile_lane_changes(const NodeDescription& description, Node& node, Compilation& state);
void compile_obstacles(const NodeDescription& description, Node& node, Compilation& state);
void compile_structures(const NodeDescription& description, Node& node, Compilation& state);
void compile_level_crossings(const NodeDescription& description, Node& node, Compilation& state);
void compile_signals(const NodeDescription& description, Node& node, Compilation& state);
void compile_signs(const NodeDescription& description, Node& node, Compilation& state);
/// To be added to. A map is copied for that. Null for a node whose faults have left it without roads.
RoadModel* own_model(Node& node);
void compile_country(Compilation& state);
void compile_signal_action(const RuleDescription& description, Rule& rule, Compilation& state);
void compile_sign_action(const RuleDescription& description, Rule& rule, Compilation& state);
/// An error where the lanes of two ports do not meet.
void check_fits(Compilation& state);
/// An error where a port may have to meet different slopes.
void check_slopes(Compilation& state);
/// An error where too many courses can follow each other within a short way, as in a loop of a few centimetres.
void check_short_rows(Compilation& state);
void compile_start(Compilation& state);
void compile_actors(Compilation& state);
/// The storyboards of the nodes that are OpenSCENARIO files.
void compile_openscenario(Compilation& state);
/// Keeps parked cars clear of lights and crossers, and reports what else is in each other's way on a course.
void settle_road_conflicts(Compilation& state);
/// Warns where pedestrians are asked for, and have nowhere to walk.
void check_crowds(Compilation& state);
void compile_rules(Compilation& state);
/// The session's steps, its tasks and its buttons.
void compile_protocol(Compilation& state);
void warn_of_protocol(Compilation& state);
std::vector<SessionStep> compile_steps(const std::vector<StepDescription>& descriptions, Compilation& state);
/// Errors where the design cannot be balanced, or the roads cannot hold its trials.
void compile_design(Compilation& state);

/// s, where it lies on a road of that length; else an error. A length of 0 stands for one that is not known.
double checked_s(const Given<double>& s, double length, std::string_view road, Compilation& state);

/// The road of a map that a start or a rule names. An error where the node is no map or has no such road.
std::optional<std::size_t> named_road(const Node& node, const Name& road, Compilation& state);

/// Finds the road or the junction of its event in a node, and checks that it can be played there.
void place_actor(const ActorDescription& description, Actor& actor, std::size_t node, Compilation& state);

/// Warns where the last of a list of values lies past a course's end.
void warn_past_end(const Given<double>& s, double length, std::string_view key, Compilation& state);

/// Nothing where there is no text, or after an error.
std::optional<Expression> compile_formula(const std::optional<Name>& text, std::string_view key, Compilation& state);

} // namespace roadloom
