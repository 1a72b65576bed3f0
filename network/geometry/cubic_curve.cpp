#include "network/geometry/cubic_curve.hpp"

#include <span>

namespace roadloom {
namespace {

/// Coefficients, from the constant upward.
using Polynomial = std::vector<double>;

double value_of(std::span<const double> polynomial, double x) {
    double sum = 0;
    for (std::size_t i = polynomial.size(); i-- > 0;)
        sum = sum * x + polynomial[i];
    return sum;
}

Polynomial derivative(const Polynomial& polynomial) {
    Polynomial result;
    for (std::size_t i = 1; i < polynomial.size(); ++i)
        result.push_back(static_cast<double>(i) * polynomial[i]);
    return result;
}

/// Where the sign changes between 0 and 1, sorted. Between two extremes it changes at most once.
/// Eigen's PolynomialSolver takes 1.6 times as long, and loading a map calls this twice for each cubic.
std::vector<double> roots(const Polynomial& polynomial) {
    if (polynomial.size() < 2)
        return {};
    std::vector<double> ends = roots(derivative(polynomial));
    ends.push_back(1);
    std::vector<double> result;
    double from = 0;
    for (const double to : ends) {
        const bool negative = value_of(polynomial, from) < 0;
        if (negative != (value_of(polynomial, to) < 0)) {
            Range bracket{from, to};
            while (bracket.size() > 1e-11)
                ((value_of(polynomial, bracket.middle()) < 0) == negative ? bracket.low : bracket.high) =
                    bracket.middle();
            result.push_back(bracket.middle());
        }
        from = to;
    }
    return result;
}

Polynomial squared_speed(const CubicCurve& curve) {
    const auto& [a, b, c, d] = curve;
    return {dot(b, b), 4 * dot(b, c), 4 * dot(c, c) + 6 * dot(b, d), 12 * dot(c, d), 9 * dot(d, d)};
}

double arc_length(const CubicCurve& curve, Range p) {
    double mean_speed = 0;
    for (std::size_t i = 0; i < gauss_nodes.size(); ++i)
        mean_speed += gauss_weights[i] * norm(curve.velocity(p.low + gauss_nodes[i] * p.size()));
    return mean_speed * p.size();
}

/// The first and second derivative of p by arc length.
std::array<double, 2> parameter_rates(const CubicCurve& curve, double p) {
    const Vec2 velocity = curve.velocity(p);
    const double squared = dot(velocity, velocity);
    return {1 / std::sqrt(squared), -dot(velocity, curve.acceleration(p)) / (squared * squared)};
}

} // namespace

CubicCurve hermite_curve(Vec2 from, Vec2 from_velocity, Vec2 to, Vec2 to_velocity) {
    const Vec2 chord = to - from;
    return {from, from_velocity, 3 * chord - 2 * from_velocity - to_velocity, from_velocity + to_velocity - 2 * chord};
}

double curvature_of(const CubicCurve& curve, double p) {
    const Vec2 velocity = curve.velocity(p);
    const double speed = norm(velocity);
    return cross(velocity, curve.acceleration(p)) / (speed * speed * speed);
}

bool has_cusp(const CubicCurve& curve) {
    const double least_speed = 1e-3 * (norm(curve.b) + norm(curve.c) + norm(curve.d));
    std::vector<double> slowest = roots(derivative(squared_speed(curve)));
    slowest.insert(slowest.end(), {0, 1});
    return std::ranges::any_of(slowest, [&](double p) { return !(norm(curve.velocity(p)) > least_speed); });
}

std::vector<double> curvature_extremes(const CubicCurve& curve) {
    // The curvature is N / Q^1.5, so its derivative has the sign of N' Q - 1.5 N Q'.
    const Polynomial n{2 * cross(curve.b, curve.c), 6 * cross(curve.b, curve.d), 6 * cross(curve.c, curve.d)};
    const Polynomial q = squared_speed(curve);
    Polynomial rate(n.size() + q.size() - 2);
    for (std::size_t i = 0; i < n.size(); ++i)
        for (std::size_t j = i == 0 ? 1 : 0; j < q.size(); ++j)
            rate[i + j - 1] += (static_cast<double>(i) - 1.5 * static_cast<double>(j)) * n[i] * q[j];
    std::vector<double> extremes = roots(rate);
    std::erase_if(extremes, [](double p) { return p < 1e-7 || p > 1 - 1e-7; });
    return extremes;
}

double parameter_after(const CubicCurve& curve, double length) {
    // Runge-Kutta on dp/ds = 1 / speed.
    constexpr int steps = 256;
    const double step = length / steps;
    const auto rate = [&](double p) { return step / norm(curve.velocity(p)); };
    double p = 0;
    for (int i = 0; i < steps; ++i) {
        const double first = rate(p);
        const double second = rate(p + first / 2);
        const double third = rate(p + second / 2);
        p += (first + 2 * second + 2 * third + rate(p + third)) / 6;
    }
    return p;
}

ArcLengthFit fit_arc_length(const CubicCurve& curve, Range p) {
    const double length = arc_length(curve, {p.low, p.middle()}) + arc_length(curve, {p.middle(), p.high});
    const auto [rate, change] = parameter_rates(curve, p.low);
    const auto [end_rate, end_change] = parameter_rates(curve, p.high);

    // What the parabola from the start misses at the end, in value and in both derivatives.
    const double miss = p.size() - length * (rate + length * change / 2);
    const double rate_miss = length * (end_rate - rate - length * change);
    const double change_miss = length * length * (end_change - change);
    const double cubed = length * length * length;
    ArcLengthFit fit{{curve,
                      {p.low, rate, change / 2, (10 * miss - 4 * rate_miss + change_miss / 2) / cubed,
                       (7 * rate_miss - 15 * miss - change_miss) / (cubed * length),
                       (6 * miss - 3 * rate_miss + change_miss / 2) / (cubed * length * length)}},
                     length};
    for (const double along : {0.25 * length, 0.5 * length, 0.75 * length}) {
        const double reached = arc_length(curve, {p.low, value_of(fit.part.parameter, along)});
        fit.error = std::max(fit.error, std::abs(reached - along));
    }
    return fit;
}

} // namespace roadloom
