// The values that a scenario may give, in SI.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <cstddef>

namespace roadloom::limits {

inline constexpr std::size_t most_nodes = 10000;
inline constexpr std::size_t most_map_ports = 500000; ///< of all nodes together
inline constexpr std::size_t most_alternatives = most_nodes;
inline constexpr std::size_t deepest_groups = 8;        ///< groups within groups
inline constexpr std::size_t most_group_entries = 1000; ///< parameters, ports or places
inline constexpr std::size_t most_variables = 10000;
inline constexpr std::size_t most_staircases = 1000;
inline constexpr std::size_t most_rules = 20000;
inline constexpr std::size_t most_trials = 10000; ///< of one participant, and as many groups
inline constexpr std::size_t most_protocol_entries =
    1000;                                        ///< steps of a list, levels, tasks, scales, items, buttons or streams
inline constexpr std::size_t most_choices = 101; ///< of a scale
inline constexpr std::size_t most_expressions = 50000; ///< in rules and connections, and as many in nodes
inline constexpr std::size_t most_actors = 1000;       ///< of one node
inline constexpr std::size_t most_land_entries = 1000; ///< kinds, parcels or belts of a land type
inline constexpr std::size_t most_messages = 1000;
inline constexpr std::size_t most_strips = 32; ///< on one side of a cross section
inline constexpr std::size_t most_land_types = 100;
inline constexpr std::size_t most_area_ports = 100;
inline constexpr std::size_t most_area_lanes = 1000;
inline constexpr std::size_t most_lane_points = 100;
inline constexpr std::size_t most_default_curves = 100;

inline constexpr double longest_course = 1e7;
inline constexpr double longest_courses = 2e8;            ///< all together
inline constexpr double most_turning = 20 * pi;           ///< of one step of a path
inline constexpr double most_turning_in_all = 10000 * pi; ///< of all paths of a scenario
inline constexpr double steepest_gradient = 1;
inline constexpr double widest_side = 100; ///< of a cross section

/// So many pieces in a row are together at least so long. A shorter loop would be laid by the ten thousand.
inline constexpr std::size_t pieces_in_a_row = 100;
inline constexpr double shortest_row = 100;

inline constexpr Range length{0.01, longest_course};
inline constexpr Range s{0, longest_course};
inline constexpr Range coordinate{-1e6, 1e6};
inline constexpr Range radius{1, 1e9};
inline constexpr Range height{-1e5, 1e5};
inline constexpr Range cross_slope{-0.5, 0.5};
inline constexpr Range speed{1 / 3.6, 500 / 3.6};
inline constexpr Range strip_width{0.01, 50};
inline constexpr Range landscape_width{1, 2000};
inline constexpr Range relief{-2000, 2000};
inline constexpr Range area_size{1, 2000};

} // namespace roadloom::limits
