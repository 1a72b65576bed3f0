// A rigid network of roads, as OpenDRIVE describes one. Its own frame is the file's.
#pragma once

#include "network/maps/furniture.hpp"
#include "network/maps/locator.hpp"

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

/// What a map knows of a road besides its form.
struct RoadFacts {
    std::string name;
    std::optional<std::size_t> junction;                    ///< that it lies in
    std::array<std::vector<Contact>, 2> contacts;           ///< by end
    std::array<std::optional<std::size_t>, 2> junctions_at; ///< by end: the junction that it leads to
    bool is_urban = false;
    std::vector<Range> bridges; ///< of s: those that the file names, and where it passes over a road
    std::vector<Range> tunnels;
    std::vector<MapSignal> signals;
    std::vector<MapObject> objects;
    std::vector<MapRail> rails;
};

struct Junction {
    std::string id;
    std::string name;
};

/// A road's end that leads nowhere.
struct MapPort {
    std::string name; ///< such as "12_BEGIN"
    RoadTip at;
    Vec3 position;              ///< of the lanes' centre
    double heading = 0;         ///< rad, out of the map
    CrossSection cross_section; ///< as seen looking out, like the slopes
    EndSlopes slopes;
};

/// The driving lanes of a road that run one way.
struct Carriageway {
    std::size_t road = 0;
    bool with_s = true;
    std::vector<std::size_t> next;   ///< the carriageways that its lanes lead into
    std::optional<std::size_t> port; ///< that it ends at
    double longest_drive = 0;        ///< m from its entry within the map; infinite where it leads into a loop

    std::size_t entry() const { return with_s ? begin_port : end_port; }
    std::size_t exit() const { return with_s ? end_port : begin_port; }
};

struct Map {
    std::string name;
    std::string geo_reference; ///< a PROJ string, kept for export
    std::vector<Road> roads;
    std::vector<RoadFacts> facts; ///< one for each road
    std::vector<Junction> junctions;
    std::vector<SignalController> controllers;

    // complete_map() derives the rest.
    std::vector<MapPort> ports;
    std::vector<Carriageway> carriageways;
    std::vector<std::array<std::optional<std::size_t>, 2>> carriageways_from; ///< by road, and by its end of entry
    std::vector<Stretch> stretches;                                           ///< of all roads, in their order
    std::vector<Box> stretch_boxes;
    BoxTree stretch_tree;
    Locator locator;
    Vec2 centre;
    double radius = 0; ///< m; no lane is further from the centre

    std::optional<std::size_t> find_road(std::string_view id) const;
    const LaneSection& section_at(RoadTip at) const;
    /// The stretches whose boxes come within `range` m of a point. Sorted.
    std::vector<std::size_t> stretches_near(Vec2 point, double range) const;
};

/// Derives the ports, carriageways, overpasses and search trees from the roads and their contacts.
void complete_map(Map& map);

/// Makes two ends touch, if they do not yet, and links these lanes. `lanes` are as `one` sees them.
void add_contact(Map& map, RoadTip one, RoadTip other, std::span<const LaneLink> lanes = {});

/// Links the lanes that have no link yet, across sections and contacts, to those that lie in line with them.
void link_lanes_in_line(Map& map);

} // namespace roadloom
