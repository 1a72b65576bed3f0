// The ways through a map, as the automatic driver weighs them.
#pragma once

#include "instantiation/pieces/world.hpp"

#include <map>

namespace roadloom {

/// One of the ways on from a junction.
struct Exit {
    std::size_t index = 0; ///< a port of an area, or a carriageway of a map
    std::vector<std::string> names;
    double bearing = 0; ///< rad
    bool turns_back = false;
};

/// How far left a way leads from one pose to another, rad: its change of heading, and among parallel ways its place.
double bearing(Pose from, Pose to);

/// Each is named by its road and, in a junction, by the road beyond.
std::vector<Exit> map_exits(const Map& map, std::size_t carriageway);

/// Whether the lanes part again before they end.
bool meets_another_choice(const Map& map, std::size_t carriageway);

/// A random exit among those from which a drive can last longest.
std::size_t roaming_exit(const Map& map, std::size_t carriageway, Key key);

class MapGuide {
public:
    /// The exit that starts the shortest way to a port. Nothing where none leads there.
    std::optional<std::size_t> exit_towards(const Map& map, std::size_t port, std::span<const std::size_t> exits);

private:
    std::map<std::pair<const Map*, std::size_t>, std::vector<double>> distances_;
};

} // namespace roadloom
