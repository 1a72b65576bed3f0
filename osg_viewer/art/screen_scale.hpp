#pragma once

#include "base/vector.hpp"

#include <algorithm>

namespace roadloom {

/// Gives displays and pages the same proportions on any screen.
class ScreenScale {
public:
    /// In pixels.
    explicit ScreenScale(Vec2 screen) : whole_(std::min(screen.y, screen.x / narrowest)) {}

    /// The pixels of a share of the screen's height. On a narrow screen they are fewer, so that all fits across.
    int operator()(double share) const { return std::max(static_cast<int>(std::lround(share * whole_)), 1); }

private:
    static constexpr double narrowest = 1.6; // width over height

    double whole_;
};

} // namespace roadloom
