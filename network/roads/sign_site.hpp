// Where signs stand along a road.
#pragma once

#include "network/roads/furniture.hpp"
#include "network/roads/road.hpp"
#include "network/roads/road_sign.hpp"

#include <optional>
#include <vector>

namespace roadloom {

/// A post.
struct SignSite {
    double s = 0; ///< m
    Facing facing = Facing::with_s;
    std::vector<RoadSign> signs; ///< from the top down
    std::optional<double> t{};   ///< m; by default beside the asphalt, on the side of its traffic
    bool is_across = false;      ///< on the other side of its traffic: in the median, or beyond the oncoming lanes
    bool is_overhead = false;    ///< its signs hang side by side over the lanes, from the left
};

/// What the panels of a gantry show.
struct GantryFace {
    double limit = 0;         ///< m/s; 0 for none
    std::uint32_t closed = 0; ///< a bit for each lane, from the innermost
    std::string warning;      ///< the name of one of the country's signs
    std::string text;
    int arrow = 0; ///< the lane that it asks for, from 1 for the innermost; the others show a cross

    static constexpr std::size_t most_lanes = 32;
    bool closes(std::size_t panel) const { return panel < most_lanes && (closed >> panel & 1U) != 0; }

    friend bool operator==(const GantryFace&, const GantryFace&) = default;
};

/// One pair of signs of a Lane Change Test. It is blank until the driver is near.
struct LaneSign {
    double shown_from = 0;       ///< m before it
    int lane = 0;                ///< that it asks for; 0 where that is drawn
    double reference_begins = 0; ///< m before it at which the reference path begins its change
    double reference_takes = 0;  ///< m
};

/// Signs over the lanes, which rules can change.
struct Gantry {
    double s = 0;                   ///< m
    Facing facing = Facing::with_s; ///< never both
    std::string name{};
    GantryFace first{};
    std::optional<LaneSign> lane_sign{}; ///< it then stands on both sides of the road, and no rule sets it
};

/// The ids of one direction's, from the innermost.
std::vector<int> driving_lanes(const Road& road, const LaneSection& section, Facing facing);
/// The index of the lane section that its traffic has before it.
std::size_t section_under(const Road& road, const Gantry& gantry);
/// One for each of its panels.
std::vector<int> lanes_under(const Road& road, const Gantry& gantry);

/// The t of the middle of the median. Nothing where there is none.
std::optional<double> median_t(const Road& road, double s);
/// The side of the road that a direction's traffic keeps to.
Side side_of(const Road& road, Facing facing);

inline constexpr double sign_clearance = 1.1; ///< m from the asphalt to a post

/// The t of its post. A wide sign stands further out. `width` is that of the widest, m.
double post_t(const Road& road, const SignSite& site, double width);

/// Signs nearer to each other than this, m, would hide each other.
inline constexpr double least_sign_spacing = 8;

/// Each of the result faces one way, and they are sorted by s. Those that would hide each other share a post.
std::vector<SignSite> gathered_sites(std::vector<SignSite> sites);

} // namespace roadloom
