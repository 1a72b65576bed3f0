// The height curves on one side of one piece (Mark et al., sections 3.2 and 3.4).
#pragma once

#include "base/key.hpp"
#include "network/land/landscape_spec.hpp"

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

private:
    using Ends = std::array<std::optional<ReliefSection>, 2>;

    struct Knot {
        double s = 0; ///< m
        ReliefSection section;
    };

    void lay_given_curves(const std::vector<PlacedHeightCurve>& curves, const Ends& ends);
    void lay_automatic_curves(const Ends& ends);
    void lay_ends(ReliefSection own_first, ReliefSection own_last, const Ends& ends, double least_run);
    ReliefSection automatic_section(std::size_t index) const;
    /// The two curves between which an s of the piece lies.
    std::array<Knot, 2> knots_around(double s) const;

    double length_ = 0;
    double width_ = 0;
    /// The curves at both ports and, unless they are automatic, all between them.
    std::vector<Knot> knots_{Knot{}, Knot{1, {}}};

    // Of automatic curves.
    std::size_t intervals_ = 0; ///< between them; 0 where the curves are given
    Key key_;
    Range altitude_; ///< m; the part of the described range that this piece's curves vary in
    Range ripple_;   ///< waves per km, likewise
    Range offset_;   ///< m, likewise
};

/// The d of the crests and troughs of a curve's larger wave, up to `limit`. Sorted.
std::vector<double> extremes(const HeightCurve& curve, double limit);

} // namespace roadloom
