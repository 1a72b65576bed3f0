// A rigid network of roads, as OpenDRIVE describes one. Its own frame is the file's.
#pragma once

#include "network/maps/locator.hpp"
#include "network/roads/lane_graph.hpp"
#include "network/roads/road_model.hpp"

namespace roadloom {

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

struct Map : RoadModel {
    std::string name;
    std::string geo_reference; ///< a PROJ string, kept for export
    std::vector<Junction> junctions;
    std::vector<SignalController> controllers;

    // complete_map() derives the rest.
    std::vector<MapPort> ports;
    std::vector<Carriageway> carriageways;
    std::vector<std::array<std::optional<std::size_t>, 2>> carriageways_from; ///< by road, and by its end of entry
    std::vector<Stretch> stretches;                                           ///< of all roads, in their order

    BoxTree stretch_tree;
    Locator locator;
    Vec2 centre;
    double radius = 0; ///< m; no lane is further from the centre

    std::optional<std::size_t> find_road(std::string_view id) const;
    const LaneSection& section_at(RoadTip at) const;
    /// The stretches whose boxes come within `range` m of a point. Sorted.
    std::vector<std::size_t> stretches_near(Vec2 point, double range) const;
};

/// Derives the ports, carriageways, signal groups, overpasses and search trees from the roads and their contacts.
void complete_map(Map& map);

LaneGraph map_lanes(const Map& map);

/// Makes two ends touch, if they do not yet, and links these lanes. `lanes` are as `one` sees them.
void add_contact(Map& map, RoadTip one, RoadTip other, std::span<const LaneLink> lanes = {});

/// Links the lanes that have no link yet, across sections and contacts, to those that lie in line with them.
void link_lanes_in_line(Map& map);

} // namespace roadloom
