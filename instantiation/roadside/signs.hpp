// The signs and arrows that follow from speed limits and from the areas' control.
#pragma once

#include "instantiation/roadside/variable_signs.hpp"

namespace roadloom {

/// m from the plane of a post's signs back to the middle of its pole.
inline constexpr double pole_setback = 0.06;

/// How a post reaches over the lanes, in m to the left of its foot.
struct SignSpan {
    Range lanes;
    double height = 0;               ///< m from the foot up to the lower edge of its signs
    std::optional<double> far_leg{}; ///< nothing for a cantilever
};

struct SignPost {
    Vec3 foot;
    double heading = 0;          ///< rad, of the traffic that reads it
    std::vector<RoadSign> signs; ///< from the top down, or overhead from the left
    std::optional<SignSpan> span{};
};

/// The t where the asphalt ends on one side of a course.
double asphalt_edge(const CrossSection& section, Side side);

/// For traffic that enters a course by a port, if it may come from another limit.
std::optional<SignPost> limit_post(const World& world, const LaidPiece& course, std::size_t port);
double limit_post_s(const Piece& course, std::size_t port);

/// At an area's entry. Without signs where its control needs none.
SignPost entry_post(const Piece& area, const AreaEntry& entry);
/// All those of a piece that have signs.
std::vector<SignPost> entry_posts(const Piece& piece);

/// Where a lane may go at the junction ahead.
struct LaneArrow {
    double t = 0; ///< m, of the lane's middle
    Sides<bool> turns;
    bool straight = false;
};

/// For the lanes that leave a course by a port. None unless a junction follows.
std::vector<LaneArrow> lane_arrows(const World& world, const LaidPiece& course, std::size_t port);

} // namespace roadloom
