// A checked scenario. Immutable: it is shared as std::shared_ptr<const Network>.
#pragma once

#include "network/areas/area.hpp"
#include "network/courses/course.hpp"
#include "network/maps/map.hpp"
#include "network/roads/country.hpp"
#include "scenario/model/design.hpp"
#include "scenario/model/rule.hpp"
#include "scenario/model/scenario_files.hpp"
#include "scenario/model/staircase.hpp"
#include "scenario/model/traffic_settings.hpp"

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace roadloom {

/// Indices into Network::nodes and Node::ports.
struct PortRef {
    std::size_t node = 0;
    std::size_t port = 0;

    friend auto operator<=>(const PortRef&, const PortRef&) = default; // NOLINT(modernize-use-nullptr): a false alarm
};

enum class Choose { first, random, cycle, shuffle, latin_square };

struct Alternative {
    PortRef to;
    std::optional<Expression> when; ///< it is passed over while this does not hold
    double weight = 1;              ///< under Choose::random
    Source source;
};

struct Port {
    std::string name;           ///< upper case, but for a map's road id
    CrossSection cross_section; ///< as seen looking out of the node
    Choose choose = Choose::first;
    std::optional<bool> is_per_participant{}; ///< whether draws depend on the participant too, where the scenario says
    /// What may follow: the port's own entry, else the first entry that names it. Empty at a dead end.
    std::vector<Alternative> alternatives;
    bool implied = false;  ///< the port has no entry of its own
    bool is_inner = false; ///< it is joined to another member of its group
    std::string alias{};   ///< "group.PORT", where it is a port of its outermost group
};

struct MapNode {
    std::filesystem::path file;
    std::shared_ptr<const Map> map;
    std::shared_ptr<const Map> as_read; ///< without what the scenario puts on it
    /// The land beside roads with pavements. Null where the node names a type, which then holds for all.
    std::shared_ptr<const LandType> urban_land;
};

/// A node that stands for others, its members, and is never laid itself.
struct Group {
    std::vector<PortRef> ports; ///< of the members that are no groups, in the order of Node::ports
    double span = 0;            ///< m across all its members' ports
};

/// Holds a port of another member in its place, where no road need join the two.
struct Tie {
    std::size_t port = 0;
    PortRef other;
    Placement place; ///< of the other port, in this one's frame. Both look out of their nodes.
};

/// Nodes that are joined in a loop, but whose last does not come back to the first.
struct OpenLoop {
    std::vector<std::size_t> nodes;
    bool is_ring = false; ///< it can be driven round, so it may be meant to unroll
    Source source;
    std::string fault; ///< the two ports, and by how much they miss
};

enum class TrialRole { none, begins, continues };

struct Storyboard;

/// A storyboard that plays on every piece of a node.
struct NodeStory {
    std::shared_ptr<const Storyboard> storyboard;
    std::optional<Expression> only_if; ///< over the variables, as they hold for the piece
};

struct Node {
    std::string name;
    std::variant<Course, Area, MapNode, Group> shape;
    std::vector<Port> ports; ///< a course's BEGIN and END, or in the order of Area::ports or Map::ports
    Sides<LandscapeSpec> landscape;
    TrafficMix traffic;
    CrowdMix crowds;
    Source source;
    std::vector<NodeParameter> parameters; ///< elsewhere in the node, these have their first values
    std::vector<Actor> actors;             ///< those that are vehicles
    std::vector<Actor> crossers;           ///< those on foot
    std::vector<NodeStory> stories;
    TrialRole trial = TrialRole::none;
    /// Its pieces, or those that belong with them, are shaped or chosen by what varies from trial to trial.
    bool hangs_on_trial = false;
    std::vector<std::size_t> groups; ///< the nodes that it is a member of, outermost first
    std::vector<Tie> ties;

    /// For a driver who comes by that port. A group's trial begins only at the group's own ports.
    TrialRole trial_from(std::optional<std::size_t> entry) const {
        const bool is_within = entry && *entry < ports.size() && ports[*entry].is_inner;
        return trial == TrialRole::begins && is_within ? TrialRole::continues : trial;
    }
    const Course* course() const { return std::get_if<Course>(&shape); }
    const Area* area() const { return std::get_if<Area>(&shape); }
    const Group* group() const { return std::get_if<Group>(&shape); }
    const Map* map() const {
        const auto* node = std::get_if<MapNode>(&shape);
        return node != nullptr ? node->map.get() : nullptr;
    }
    /// As scenarios and records say it.
    std::string_view kind_name() const { return std::array{"course", "area", "map", "group"}.at(shape.index()); }
    const RoadModel& model() const;
    /// Of a rigid one. It takes its time.
    LaneGraph lanes() const;
    /// In any letter case.
    std::optional<std::size_t> port_named(std::string_view port) const;
    /// What a neighbour must meet, as seen looking out. Nothing for a course, whose ends give.
    std::optional<EndSlopes> rigid_slopes(std::size_t port) const {
        if (course() != nullptr || group() != nullptr)
            return std::nullopt;
        return map() != nullptr              ? map()->ports[port].slopes
               : port < area()->ports.size() ? area()->slopes_at(port)
                                             : EndSlopes{};
    }
};

/// The line of one piece of a course. `readings` go with the node's parameters; without any, the first values hold.
std::shared_ptr<const ReferenceLine> varied_line(const Node& node, std::span<const double> readings, Key key);

struct Start {
    std::size_t node = 0;
    /// m along a course or a map's road; in an area, along its first route, which then starts at the origin heading +x.
    double s = 0;
    /// On a course or a map, a lane's id: by default the outermost that runs with s. The driver faces its way.
    int lane = 0;
    double speed = 0;     ///< m/s
    std::size_t road = 0; ///< on a map
};

struct Network {
    std::string name;
    std::uint64_t seed = 1;
    double visibility = 2000; ///< m
    double window = 60;       ///< s, of the running measures
    Side drive_on = Side::right;
    std::shared_ptr<const Country> country = std::make_shared<const Country>();
    Weather weather;     ///< at the start
    Following following; ///< likewise
    Start start;
    std::vector<Node> nodes; ///< in the file's order
    std::vector<OpenLoop> open_loops;
    std::vector<Variable> variables;
    std::vector<Staircase> staircases;
    std::vector<Rule> rules;
    Design design;
    Protocol protocol;
    std::optional<AutomationSettings> automation;
    bool is_bare_map = false; ///< it was read from an OpenDRIVE file, whose roads go by their ids alone
    ScenarioSource source;

    const Port& port(PortRef ref) const { return nodes[ref.node].ports[ref.port]; }
    /// "node.PORT". A group's port goes by the group's name.
    std::string name_of(PortRef ref) const {
        return port(ref).alias.empty() ? nodes[ref.node].name + "." + port(ref).name : port(ref).alias;
    }
    /// The member's port that a group's stands for. Any other is itself.
    PortRef laid_port(PortRef ref) const {
        return nodes[ref.node].group() != nullptr ? nodes[ref.node].group()->ports[ref.port] : ref;
    }
    std::optional<std::size_t> node_named(std::string_view node) const;
    std::optional<std::size_t> variable_named(std::string_view variable) const;
    /// Throws an InputError that names the nearest there is.
    std::size_t variable_index(std::string_view variable) const;
    /// Why neither a rule nor the experimenter may set it. Nothing where they may.
    std::optional<std::string> why_not_settable(std::size_t variable) const;
    /// From "node.PORT". Throws an InputError that names the nearest there is.
    PortRef port_named(std::string_view text) const;
};

/// A rigid node's. A map's stays the same from revision to revision.
std::shared_ptr<const RoadModel> shared_model(const std::shared_ptr<const Network>& network, std::size_t node);

/// The value of a factor's level that is a word, in any letter case. Throws an InputError that names those there are.
double level_named(const Network& network, const std::string& factor, const std::string& word);

/// Those of the car's automation and assistants.
std::vector<Alert> alerts_of(const Network& network);
/// Every sound that a drive may play, beside those of the road.
std::vector<Sound> sounds_of(const Network& network);
/// Every picture that it may show, with where it is named.
std::vector<Given<MediaFile>> pictures_of(const Network& network);
/// Whether a task, a page or a rule shows anything on the second display.
bool uses_second_display(const Network& network);

/// Those of all its courses.
std::vector<Diagnostic> guideline_breaches(const Network& network);

/// The visibilities that a scenario or a flag may ask for, m.
inline constexpr Range visibility_limits{10, 20000};

} // namespace roadloom
