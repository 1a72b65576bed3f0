// What a group of lights shows.
#pragma once

namespace roadloom {

/// The lamps of a signal that are lit, and what else a driver knows of it.
struct Aspect {
    bool red = false;
    bool amber = false;
    bool green = false;
    bool is_off = false;      ///< dark or flashing, so that the right of way holds as without lights
    bool is_flashing = false; ///< its traffic gives way to that of a dark one
    float amber_time = 0;     ///< s that this amber lasts in all, where a plan or a rule gives it; else 0

    friend bool operator==(Aspect, Aspect) = default;
};

} // namespace roadloom
