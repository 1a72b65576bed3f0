// The one road model, for courses and for the lanes of areas. It follows OpenDRIVE: s along the
// reference line in plan, t to its left, lanes numbered outward from 1 on the left and -1 on the right.
#pragma once

#include "network/geometry/cross_section.hpp"
#include "network/geometry/profile.hpp"
#include "network/geometry/reference_line.hpp"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace roadloom {

struct Lane {
    int id = 0;
    LaneType type = LaneType::driving;
    Profile width;                   ///< m, over the road's s
    Marking marking = Marking::none; ///< on the outer line
    Barrier barrier = Barrier::none;
};

struct LaneSection {
    double start = 0;               ///< m of s; it lasts until the next section
    Sides<std::vector<Lane>> lanes; ///< from the centre outward
    Marking centre_marking = Marking::none;
};

/// Lanes of constant width, numbered outward.
LaneSection lane_section(const CrossSection& cross_section);

/// A lane at one s.
struct LaneSlice {
    const Lane* lane = nullptr;
    Range t; ///< m
};

/// A road in its node's own frame.
struct Road {
    std::string id; ///< unique in its node; empty for a course
    std::shared_ptr<const ReferenceLine> line;
    Profile elevation;                 ///< m
    Profile cross_slope;               ///< rise per m of t, so positive where the left is higher
    Profile lane_offset;               ///< m of t from the reference line to the lanes' centre
    std::vector<LaneSection> sections; ///< at least one; the first starts at 0
    double speed_limit = 0;            ///< m/s
    Side drive_on = Side::right;       ///< lanes on this side run with s

    double length() const { return line->length(); }
    const LaneSection& section_at(double s) const;

    /// t of the outer edges of the outermost lanes: low on the right, high on the left.
    Range edges(double s) const;
    std::optional<LaneSlice> lane(double s, int lane_id) const;
    std::optional<LaneSlice> lane_at(double s, double t) const;
    bool runs_with_s(int lane_id) const { return (lane_id < 0) == (drive_on == Side::right); }

    double height(double s, double t) const;
    Vec3 point(double s, double t) const;
};

} // namespace roadloom
