// A simulator's screens and mirrors. Places are in m: forward, to the left and up.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <string>
#include <vector>

namespace roadloom {

/// Unit vectors.
struct Axes {
    Vec3 forward{1, 0, 0};
    Vec3 left{0, 1, 0};
    Vec3 up{0, 0, 1};

    /// rad: to the left, nose up, and left side up.
    static Axes turned(double yaw, double pitch, double roll = 0);

    /// From these axes to those that they are given in.
    Vec3 outer(Vec3 a) const { return a.x * forward + a.y * left + a.z * up; }
    Axes outer(const Axes& inner) const { return {outer(inner.forward), outer(inner.left), outer(inner.up)}; }
};

/// A rectangle, rightward and upward.
struct ScreenBox {
    Range x{0, 1};
    Range y{0, 1};

    /// `shares` run from 0 to 1 across it.
    ScreenBox part(const ScreenBox& shares) const {
        return {{x.low + shares.x.low * x.size(), x.low + shares.x.high * x.size()},
                {y.low + shares.y.low * y.size(), y.low + shares.y.high * y.size()}};
    }
};

struct Screen {
    std::string name;
    Vec2 size;        ///< m
    Vec3 centre;      ///< from the eye
    Axes axes;        ///< forward leads into it
    ScreenBox window; ///< the shares of the window that show it
};

/// A picture of what is behind, set into a screen.
struct Mirror {
    ScreenBox window;
    double aspect = 1; ///< width over height
    Vec3 eye;          ///< from the ground under the car's middle
    Axes axes;
    double angle = 0; ///< rad that it takes in from side to side
};

enum class Speedometer { km_h, mph, none };

/// Without screens, the window is one screen of any shape.
struct Rig {
    std::vector<Screen> screens;
    std::vector<Mirror> mirrors;
    Speedometer speedometer = Speedometer::km_h;
    Vec3 eye{0.1, 0.37, 1.25};  ///< from the ground under the car's middle; y is towards the driver's side
    bool has_local_unit = true; ///< the speedometer takes that of the scenario's country

    /// The width over the height of a window that distorts no screen.
    double aspect() const;
    /// The one that lies most nearly ahead, which shows the speedometer and messages. There must be screens.
    const Screen& main_screen() const;
    /// One screen with its mirrors, filling the window. Throws InputError where there is none of that name.
    Rig only(const std::string& name) const;
};

/// A file, or the name of one in data/rigs. Throws InputError.
Rig load_rig(const std::string& name);

} // namespace roadloom
