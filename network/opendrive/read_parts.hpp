// The steps of reading a map.
#pragma once

#include "network/maps/map.hpp"
#include "network/opendrive/xml.hpp"

#include <unordered_map>

namespace roadloom::opendrive {

/// Of roads or junctions, by id. The keys point into the XmlFile.
using IdTable = std::unordered_map<std::string_view, std::size_t>;

/// A file's curves may be longer or shorter than it says by this much without a warning, m.
inline constexpr double length_tolerance = 0.01;

/// The reference line, moved by the header's offset.
ReferenceLine read_plan_view(const Element& road, const Placement& offset);

/// Records with a, b, c and d, each from `base` plus its attribute `start`. Of two at one place the later holds.
Profile read_cubics(const std::vector<Element>& records, const char* start, double base = 0);

/// Elevation, superelevation and shape. The road has its lanes.
void read_heights(const Element& element, double z_offset, Road& road);

/// The lane offset and the sections. The road has its line.
void read_lanes(const Element& element, Road& road);

/// The marks on a lane's outer line within its section. The centre lane has the id 0.
std::vector<RoadMark> read_marks(const Element& lane, int lane_id, Range section);

/// m/s, of a <speed>; 0 where it is undefined.
double read_speed(const Element& speed);

/// Speed limits by the road's types, for the lanes that have none of their own. It stays 0 where nothing is said.
void read_road_types(const Element& element, Road& road, RoadFacts& facts);

/// Gives every road without a speed limit that of its neighbours, or a usual one.
void complete_speed_limits(Map& map);

/// Signals, objects, bridges and tunnels.
void read_furniture(const Element& element, const Road& road, RoadFacts& facts);

/// Controllers, for signals that are read already.
void read_controllers(const Element& root, Map& map);

/// The contacts between roads, from their links and from the junctions. `roads` are in the order of the map's.
void read_links(const std::vector<Element>& roads, const std::vector<Element>& junctions, const IdTable& road_ids,
                const IdTable& junction_ids, Map& map);

/// One warning that counts the elements that nothing reads.
void report_unused(const Element& root);

} // namespace roadloom::opendrive
