// Where a railway crosses a road.
#pragma once

#include <algorithm>
#include <cstddef>

namespace roadloom {

/// One straight track at right angles to the road, with half barriers. Its group's red is the time of the train, and
/// its red and amber that in which the barriers rise.
struct LevelCrossing {
    double s = 0;            ///< m, of the track's middle
    std::size_t group = 0;   ///< index into RoadModel::signal_groups
    double train_length = 0; ///< m; 0 where none comes
    double train_speed = 0;  ///< m/s
    bool from_left = true;   ///< as seen towards greater s

    // m along the road from the track's middle.
    static constexpr double barrier = 4.5;
    static constexpr double stop_line = 8;
    /// m from the road's reference line at which the track enters a tunnel, at most.
    static constexpr double reach = 200;

    // All in s.
    static constexpr double amber = 4;
    static constexpr double clearing = 3; ///< of red before the barriers move
    static constexpr double swing = 6;    ///< in which they come down, or rise

    /// s after red at which the train's front is at the road.
    double arrival() const { return std::max(clearing + swing + 6, reach / train_speed); }
    /// s of red in which the train comes and goes.
    double least_red() const {
        return train_length > 0 ? arrival() + (reach + train_length) / train_speed : clearing + swing;
    }
};

inline constexpr double rail_gauge = 1.435; ///< m

} // namespace roadloom
