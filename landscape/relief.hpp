// The height curves on one side of one piece (Mark et al., sections 3.2 and 3.4).
#pragma once

#include "network/basics/key.hpp"
#include "network/landscape_spec.hpp"

#include <array>
#include <optional>
#include <vector>

namespace roadloom {

/// The land's shape at one s: what a neighbour takes over at a port.
struct ReliefSection {
    HeightCurve curve;
    double width = 0; ///< m of d over which the curve holds
};

struct ReliefSample {
    double height = 0;       ///< m above the road's edge, by the curve's formula at any d
    double slope_along = 0;  ///< per m of s
    double slope_across = 0; ///< per m of d
    double width = 0;        ///< m
    double width_slope = 0;  ///< per m of s
};

/// Immutable. Its memory and the time to make it do not grow with the course's length.
class Relief {
public:
    Relief() = default;
    /// `ends` holds the neighbours' sections at s = 0 and s = length, which are met exactly.
    Relief(const LandscapeSpec& spec, double length, Key key,
           const std::array<std::optional<ReliefSection>, 2>& ends = {});

    ReliefSection section(double s) const;
    ReliefSample sample(double s, double d) const;

    /// The greatest width anywhere along the piece, m.
    double widest() const;

    /// The s of the curves within a range, between which parameters run linearly. Sorted.
    std::vector<double> curve_positions(Range s) const;
};

/// The d of the crests and troughs of a curve's larger wave, up to `limit`. Sorted.
std::vector<double> extremes(const HeightCurve& curve, double limit);

} // namespace roadloom
