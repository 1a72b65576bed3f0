// The one road model, for courses, the lanes of areas and the roads of maps. It follows OpenDRIVE: s along the
// reference line in plan, t to its left along the banked surface, lanes numbered outward from 1 on the left and -1
// on the right.
#pragma once

#include "network/geometry/profile.hpp"
#include "network/geometry/reference_line.hpp"
#include "network/roads/cross_section.hpp"
#include "network/roads/road_mark.hpp"

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace roadloom {

/// A road's ends, and so a course's ports, as indices.
inline constexpr std::size_t begin_port = 0;
inline constexpr std::size_t end_port = 1;

/// All profiles are over the road's s.
struct Lane {
    int id = 0;
    LaneType type = LaneType::driving;
    Profile width;                   ///< m
    Marking marking = Marking::none; ///< on the outer line, all along the section
    Barrier barrier = Barrier::none;

    // The lanes of maps have all the rest; those of courses the limit, the links and the colour.
    std::string given_type;      ///< OpenDRIVE's word
    std::vector<RoadMark> marks; ///< on the outer line
    Profile inner_height;        ///< m above the road's surface
    Profile outer_height;
    bool is_reversed = false; ///< it is for the other direction, and is not driven on
    bool level = false;       ///< the superelevation leaves it out
    Profile speed_limit;      ///< m/s, in steps; the road's holds where this is 0
    /// By end: the lanes that it meets in the section before and after, within its road.
    std::array<std::vector<int>, 2> links;
    std::optional<MarkColour> colour{}; ///< of `marking`, in place of the country's

    std::string_view type_name() const { return given_type.empty() ? name_of(type) : given_type; }
};

/// Whether it is a lane for walking on, and no mere kerb.
inline bool is_footway(const Lane& lane) {
    return lane.type == LaneType::pavement && lane.given_type != "curb";
}

struct LaneSection {
    double start = 0;               ///< m of s; it lasts until the next section
    Sides<std::vector<Lane>> lanes; ///< from the centre outward
    Marking centre_marking = Marking::none;
    std::vector<RoadMark> centre_marks;
    std::optional<MarkColour> centre_colour{}; ///< of `centre_marking`, in place of the country's

    const Lane* find(int lane_id) const;
};

/// Lanes of constant width, numbered outward.
LaneSection lane_section(const CrossSection& cross_section);

/// A lane at one s.
struct LaneSlice {
    const Lane* lane = nullptr;
    Range t; ///< m
};

/// The surface's form across the road at one s. It changes linearly from one cut to the next.
struct ShapeCut {
    double s = 0;   ///< m
    Profile height; ///< m above the banked plane, over t
};

/// A height, m, and how it changes per m of s and of t.
struct Rise {
    double value = 0;
    double along = 0;
    double across = 0;
};

struct RoadCoordinates {
    double s = 0;    ///< m
    double t = 0;    ///< m
    double miss = 0; ///< m in plan from their point to the one that was asked for, such as beyond an end
};

/// A road in its node's own frame.
struct Road {
    std::string id; ///< unique in its node; empty for a course
    std::shared_ptr<const ReferenceLine> line;
    Profile elevation;                 ///< m
    Profile superelevation;            ///< rad, positive where the left is higher
    Profile lane_offset;               ///< m of t from the reference line to the lanes' centre
    std::vector<LaneSection> sections; ///< at least one; the first starts at 0
    double speed_limit = 0;            ///< m/s; infinite where a map says that there is none
    Side drive_on = Side::right;       ///< lanes on this side run with s
    std::vector<ShapeCut> shape;       ///< sorted by s
    bool has_raised_lanes = false;     ///< some lane has a height or is level

    double length() const { return line->length(); }
    double s_of(std::size_t end) const { return end == begin_port ? 0 : length(); }
    std::size_t section_index(double s) const;
    const LaneSection& section_at(double s) const { return sections[section_index(s)]; }
    Range section_range(std::size_t index) const;

    /// t of the outer edges of the outermost lanes: low on the right, high on the left.
    Range edges(double s) const;
    /// A range of t that holds the edges all along a range of s.
    Range envelope(Range s) const;
    std::optional<LaneSlice> lane(double s, int lane_id) const;
    std::optional<LaneSlice> lane_at(double s, double t) const;
    bool runs_with_s(int lane_id) const { return (lane_id < 0) == (drive_on == Side::right); }
    double speed_limit_in(const Lane& lane, double s) const;
    /// The highest limit of one side's driving lanes; the road's where it has none.
    double speed_limit_on(Side side, double s) const;
    /// The id at `to` of the lane that has this id at `from`, by the links. Nothing where it ends between them.
    std::optional<int> follow(int lane_id, double from, double to) const;
    /// The t where the asphalt ends on one side: inside the verges and pavements that lie outermost.
    double asphalt_edge(double s, Side side) const;
    /// The lanes that have a width at s.
    CrossSection cross_section_at(double s) const;

    /// Whether it has one section, whose lanes keep their widths and places.
    bool has_constant_lanes() const;

    /// Rise over run in plan, positive where the left is higher.
    double cross_slope(double s) const { return std::tan(superelevation.at(s).value); }
    /// The metres in plan that one metre of t covers.
    double plan_share(double s) const;
    /// Whether the surface is a straight line across.
    bool is_plane() const { return shape.empty() && !has_raised_lanes; }
    /// How far the shape and the lanes' heights lift the surface, upright, above the banked plane.
    Rise lift(double s, double t) const;

    double height(double s, double t) const;
    Vec3 point(double s, double t) const { return point(line->at(s), s, t); }
    /// The same, where the reference line's point at s is at hand.
    Vec3 point(const LinePoint& centre, double s, double t) const;
    /// The inverse of point(), for a point in plan whose foot on the reference line is at hand. They differ only
    /// where the road is banked. s stays within the range.
    RoadCoordinates coordinates(Vec2 point, const Foot& foot, Range within) const;
};

/// A road's slopes at one end, rise over run.
struct EndSlopes {
    double gradient = 0;
    double cross_slope = 0;

    /// As seen when looking the other way.
    EndSlopes reversed() const { return {-gradient, -cross_slope}; }
    bool matches(EndSlopes other) const {
        return norm(Vec2{gradient - other.gradient, cross_slope - other.cross_slope}) <= 1e-4;
    }
};

/// As seen when looking out of that end.
EndSlopes slopes_at(const Road& road, std::size_t end);

/// A part of one of a node's roads.
struct Stretch {
    std::size_t road = 0;
    Range s; ///< m

    friend bool operator==(const Stretch&, const Stretch&) = default;
};

/// Roads are handled in stretches of this many m of s, so that a long one costs only what is near.
inline constexpr double stretch_length = 200;

std::size_t stretch_count(const Road& road);
Range stretch_range(const Road& road, std::size_t index);

/// s in a range, short of its end, where the next section or cubic holds already.
inline double just_within(Range range, double s) {
    return std::max(range.low, std::min(s, range.high - 1e-7));
}

} // namespace roadloom
