// The steps that furnish a road's mesh. Each is called for every stretch of every kind of piece.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/furniture_mesh.hpp"

#include <cmath>

namespace roadloom {

/// One stretch of a course or a map, or all of an area.
struct Furnishing {
    Ground& ground;
    const LaidPiece& laid;
    std::size_t stretch;
    double cell; ///< m; see Detail::cell

    const Piece& piece() const { return *laid.piece; }
    /// Whether it is near enough for things of a sign's size.
    bool shows_signs() const { return cell <= 30; }
    /// Likewise, of a post's.
    bool shows_posts() const { return cell <= 15; }
};

inline constexpr Paint galvanised{{168, 172, 176}};
inline constexpr Paint housing{{34, 36, 38}};

/// Calls `visit(s)` in the middle of each period of `spacing` m that lies in the ranges.
template <typename Visit>
void every(double spacing, const std::vector<Range>& ranges, Visit visit) {
    for (const Range range : ranges)
        for (auto n = std::llround(range.low / spacing); (static_cast<double>(n) + 0.5) * spacing < range.high; ++n)
            visit((static_cast<double>(n) + 0.5) * spacing);
}

void add_structures(RoadPart& part, const Furnishing& at);
void add_lane_furniture(RoadPart& part, const Furnishing& at);
void add_junction_paint(RoadPart& part, const Furnishing& at);
void add_obstacles(RoadPart& part, const Furnishing& at);
void add_level_crossings(RoadPart& part, const Furnishing& at);
void add_street_lamps(RoadPart& part, const Furnishing& at);
void add_signal_posts(RoadPart& part, const Furnishing& at);
void add_sign_posts(RoadPart& part, const Furnishing& at);

} // namespace roadloom
