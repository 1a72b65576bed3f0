// What it takes to follow a parametric cubic by arc length. The parameter p runs from 0 to 1.
#pragma once

#include "network/geometry/segment.hpp"

#include <vector>

namespace roadloom {

/// The cubic with these end points and velocities.
CubicCurve hermite_curve(Vec2 from, Vec2 from_velocity, Vec2 to, Vec2 to_velocity);

/// 1/m, left positive
double curvature_of(const CubicCurve& curve, double p);

/// Whether the curve all but stops somewhere, so that it has no tangent there.
bool has_cusp(const CubicCurve& curve);

/// The p at which the curvature turns from rising to falling or back, sorted.
std::vector<double> curvature_extremes(const CubicCurve& curve);

/// The p at which the curve has run `length` m from p = 0. Its speed is nowhere zero.
double parameter_after(const CubicCurve& curve, double length);

struct ArcLengthFit {
    CubicPart part;
    double length = 0; ///< m
    double error = 0;  ///< m along the curve, as estimated at three places
};

/// Fits the parameter as a quintic of arc length over a range of p. It is exact at both ends.
ArcLengthFit fit_arc_length(const CubicCurve& curve, Range p);

} // namespace roadloom
