// All the posts of a stretch, and where each sign sits on its post.
#pragma once

#include "instantiation/roadside/signs.hpp"

namespace roadloom {

/// m from a road's surface up to what hangs over it.
inline constexpr double overhead_clearance = 5.5;

/// What carries signs over the lanes of one direction. `index` is the road's.
SignPost overhead_post(const Piece& piece, std::size_t index, double s, Facing facing, std::optional<double> t = {});

SignPost site_post(const Piece& piece, std::size_t road, const SignSite& site);

/// Those of the road model, of an area's entries, and of the limit by a course's port. Each comes with its road's
/// index. They have only the signs that the country has, and none hides another.
std::vector<std::pair<std::size_t, SignPost>> posts_of(const World& world, const LaidPiece& laid, std::size_t stretch);

/// A sign on its post. All in m.
struct MountedSign {
    RoadSign sign; ///< with its design, and a limit in the country's unit
    Vec2 size;
    double left = 0; ///< from the post's foot to its middle
    double top = 0;  ///< above the foot
};

/// As the country draws it.
RoadSign in_country(const Country& country, RoadSign sign);

std::vector<MountedSign> mounted_signs(const Country& country, const SignPost& post);

} // namespace roadloom
