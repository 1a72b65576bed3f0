// The distances that the layout works with, m.
#pragma once

#include <algorithm>

namespace roadloom {

/// A fixed piece is dropped once its reach is this far out of view. With less, pieces come and go in turn.
inline constexpr double forgetting_margin = 200;

/// Behind the driver a road is laid only once it is this near to being fixed. From the forgetting margin on,
/// it would be dropped and laid again in turn.
inline constexpr double rear_margin = 100;

/// A road that the driver is not expected to take is laid to this far beyond the view at least, as traffic comes along
/// it. It must exceed the 500 m of lanes beyond the view.
inline constexpr double side_road_margin = 700;

/// Where there are random stretches, likely ways are checked for collisions this far beyond the horizon: a stretch can
/// be drawn again only until its piece is fixed.
inline constexpr double redrawing_range = 5000;

/// How far beyond the horizon a chain of courses without a choice is followed. With less, more roads that bend back
/// into view have to be closed.
inline constexpr double look_ahead = 10000;

/// Roads pass over each other with this much between their surfaces. With less, trucks hit bridges.
inline constexpr double headroom = 4.5;

/// Over a tunnel, whose roof must stay below.
inline constexpr double tunnel_headroom = 9;
/// No bridge is higher, so a road that winds upward for ever has only so many turns in view.
inline constexpr double highest_bridge = 100;

/// Within the horizon every way ahead is laid. It lies far enough out that a road which bends towards the driver
/// is there before it would be seen.
inline double horizon_for(double visibility, double reach) {
    return std::max(1.5 * (visibility + reach), visibility + reach + 1000);
}

} // namespace roadloom
