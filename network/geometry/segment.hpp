// The parts that reference lines are made of.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <array>
#include <memory>

namespace roadloom {

struct LinePoint {
    Vec2 position;        ///< m
    Vec2 tangent;         ///< unit vector towards greater s
    double heading = 0;   ///< rad; runs on without wrapping along a line
    double curvature = 0; ///< 1/m, left positive

    Pose pose() const { return {position, heading}; }
};

/// a + b p + c p^2 + d p^3, for a parameter p that need not be arc length.
struct CubicCurve {
    Vec2 a;
    Vec2 b;
    Vec2 c;
    Vec2 d;

    Vec2 position(double p) const { return a + p * (b + p * (c + p * d)); }
    Vec2 velocity(double p) const { return b + p * (2 * c + 3 * p * d); }
    Vec2 acceleration(double p) const { return 2 * c + 6 * p * d; }
};

/// A short part of a cubic curve, with its parameter as a function of arc length.
struct CubicPart {
    CubicCurve curve;
    std::array<double, 6> parameter{}; ///< coefficients of the powers of the distance from the part's start
};

/// A part of a line with its own start pose, over which the curvature only rises, only falls, or is constant.
struct Segment {
    enum class Shape { straight, arc, clothoid, cubic };

    /// The most that a clothoid or a cubic segment may turn, rad. Straights and arcs have any length.
    static constexpr double most_turn = 0.25;

    Shape shape = Shape::straight;
    Range s; ///< m along the line
    LinePoint start;
    double end_curvature = 0;               ///< 1/m
    double sharpness = 0;                   ///< 1/m^2, a clothoid's change of curvature
    std::shared_ptr<const CubicPart> cubic; ///< of a cubic only

    /// `along` is in m from the segment's start.
    LinePoint after(double along) const;
    LinePoint at(double line_s) const { return after(line_s - s.low); }
    /// Exact, also at the segment's ends.
    double curvature_at(double line_s) const;
};

/// The five-point Gauss-Legendre rule on [0, 1].
inline constexpr std::array<double, 5> gauss_nodes{0.046910077030668004, 0.23076534494715845, 0.5, 0.76923465505284155,
                                                   0.953089922969332};
inline constexpr std::array<double, 5> gauss_weights{0.11846344252809454, 0.23931433524968323, 0.28444444444444444,
                                                     0.23931433524968323, 0.11846344252809454};

} // namespace roadloom
