// What courses, areas and maps all compile to, in their node's own frame. Their lanes, links and rules of the road
// are its other half: see lane_graph.hpp.
#pragma once

#include "network/geometry/box_tree.hpp"
#include "network/roads/furniture.hpp"
#include "network/roads/lane_features.hpp"
#include "network/roads/level_crossing.hpp"
#include "network/roads/obstacle.hpp"
#include "network/roads/road.hpp"
#include "network/roads/sign_site.hpp"
#include "network/roads/signal_plan.hpp"
#include "network/roads/structure.hpp"

#include <compare>

namespace roadloom {

struct RoadTip {
    std::size_t road = 0;
    std::size_t end = begin_port;

    friend auto operator<=>(const RoadTip&, const RoadTip&) = default; // NOLINT(modernize-use-nullptr): a false alarm
};

struct LaneLink {
    int own = 0;
    int other = 0;

    friend bool operator==(LaneLink, LaneLink) = default;
};

/// Another road that touches a road's end. Both roads know of it.
struct Contact {
    RoadTip other;
    std::vector<LaneLink> lanes;
};

/// What is known of a road besides its form.
struct RoadFacts {
    std::string name;
    std::optional<std::size_t> junction;                    ///< that it lies in
    std::array<std::vector<Contact>, 2> contacts;           ///< by end
    std::array<std::optional<std::size_t>, 2> junctions_at; ///< by end: the junction that it leads to
    bool is_urban = false;
    std::vector<Range> bridges; ///< of s: those that the file names, and where it passes over a road
    std::vector<Range> tunnels;
    std::vector<Earthwork> earthworks;
    std::vector<LaneClosure> closures;
    std::vector<Obstacle> obstacles; ///< sorted by s
    std::vector<BusStop> bus_stops;
    std::vector<SignSite> signs;
    std::vector<Gantry> gantries;
    std::vector<StopLine> stop_lines;
    std::vector<LevelCrossing> level_crossings;
    std::vector<MapSignal> signals;
    std::vector<MapObject> objects;
    std::vector<MapRail> rails;
};

struct RoadModel {
    /// Whether it is laid whole and as it is described. Otherwise it is one road, which each piece shapes for itself,
    /// and which the layout may cut short or lead over another.
    bool is_rigid = false;
    std::vector<Road> roads;      ///< of a rigid one; Piece::roads() has those of any
    std::vector<RoadFacts> facts; ///< one for each road
    std::vector<SignalGroup> signal_groups;
    std::vector<Box> stretch_boxes; ///< round each stretch, where the node indexes them
    bool has_stop_signs = false;
    bool has_loop = false; ///< a drive can stay on its roads for ever
};

} // namespace roadloom
