#include "network/geometry/spline.hpp"

#include "network/geometry/cubic_curve.hpp"

#include <Eigen/SparseCholesky>

namespace roadloom {
namespace {

constexpr double least_chord = 1e-6; ///< m; closer points count as the same

/// The velocity at each knot, with chord length as the parameter, that makes the second derivative continuous.
std::vector<Vec2> knot_velocities(std::span<const Vec2> knots, Vec2 first, std::optional<Vec2> last) {
    const int count = static_cast<int>(knots.size());
    const auto given = [&](int knot) { return knot == 0 ? first : knot == count - 1 ? last : std::nullopt; };

    // Each span adds (2 v + v_other - 3 direction) / chord = 0 to the rows of both its knots.
    std::vector<Eigen::Triplet<double>> entries;
    Eigen::MatrixX2d sums = Eigen::MatrixX2d::Zero(count, 2);
    const auto add_to_row = [&](int knot, Vec2 value) { sums.row(knot) += Eigen::RowVector2d(value.x, value.y); };
    for (int span = 0; span + 1 < count; ++span) {
        const Vec2 chord = knots[span + 1] - knots[span];
        const double weight = 1 / norm(chord);
        for (const auto& [knot, other] : {std::pair(span, span + 1), std::pair(span + 1, span)}) {
            entries.emplace_back(knot, knot, 2 * weight);
            if (given(knot)) {
                add_to_row(knot, 2 * weight * *given(knot));
                continue;
            }
            add_to_row(knot, weight * (3 * weight * chord - given(other).value_or(Vec2{})));
            if (!given(other))
                entries.emplace_back(knot, other, weight);
        }
    }
    using Matrix = Eigen::SparseMatrix<double>;
    Matrix matrix(count, count);
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::MatrixX2d solution =
        Eigen::SimplicialLDLT<Matrix, Eigen::Lower, Eigen::NaturalOrdering<int>>(matrix).solve(sums);

    std::vector<Vec2> velocities;
    velocities.reserve(knots.size());
    for (int knot = 0; knot < count; ++knot)
        velocities.push_back({solution(knot, 0), solution(knot, 1)});
    return velocities;
}

} // namespace

void add_spline(LineBuilder& line, std::span<const Vec2> points, std::optional<double> end_heading) {
    std::vector<Vec2> knots{line.end().position};
    if (points.size() > 1 && distance(points.front(), knots.front()) < least_chord)
        points = points.subspan(1); // the start itself may be listed
    for (const Vec2 point : points) {
        if (distance(point, knots.back()) < least_chord) {
            for (const Vec2 corner : points)
                line.cusp(corner);
            return;
        }
        knots.push_back(point);
    }
    if (points.empty())
        return;

    const auto arrival = end_heading ? std::optional(direction(*end_heading)) : std::nullopt;
    const std::vector<Vec2> velocities = knot_velocities(knots, line.end().tangent, arrival);
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        const double chord = distance(knots[i], knots[i + 1]);
        // After a cusp the line has another tangent than the spline.
        const Vec2 leaving = chord * norm(velocities[i]) * line.end().tangent;
        line.cubic(hermite_curve(knots[i], leaving, knots[i + 1], chord * velocities[i + 1]));
    }
}

} // namespace roadloom
