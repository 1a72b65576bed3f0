// How figures move. A pose follows from the figure and the time alone, so every channel and replay shows the same.
#pragma once

#include "instantiation/crowd.hpp"

namespace roadloom {

/// A walk cycle. Its stride is the same at every speed, so that a foot on the ground does not slide.
struct Gait {
    double stride = 0; ///< m from one step of a foot to its next
    double duty = 1;   ///< the share of that for which it is on the ground
    double lift = 0;   ///< m, of a foot
    double bob = 0;    ///< m by which the trunk rises and falls
    Range onset;       ///< m/s over which it takes over from the slower one
};

/// The joints of a walking figure, in m of its unscaled mesh.
struct Skeleton {
    double hip = 0; ///< height, like the next two
    double knee = 0;
    double ankle = 0;
    double toe = 0;            ///< ahead of the ankle
    std::array<Gait, 4> gaits; ///< standing, strolling, walking and running
    Vec2 withers;              ///< x and z, about which the neck turns
    Vec2 poll;                 ///< and the head
    Vec2 grazing;              ///< rad by which the two are then turned down
    double shoulder = 1.41;    ///< a person's height of it, like the next
    double elbow = 1.12;
};

const Skeleton& skeleton_of(FigureKind kind);

struct Stance {
    double gait = 0;                ///< an index of gaits, or between two
    std::array<double, 2> phases{}; ///< 0 to 1, in the gait below and the one above
    double grazing = 0;             ///< 0 to 1
};

/// `size` is that of its look.
Stance stance_of(const Figure& figure, double size, double time);

struct WingBeat {
    double phase = 0;    ///< 0 to 1
    double strength = 0; ///< 0 in a glide, up to 1
    double roll = 0;     ///< rad
};

WingBeat wing_beat_of(const Figure& bird, double time);

} // namespace roadloom
