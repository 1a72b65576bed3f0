#include "network/geometry/path.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

using Path = std::vector<PathElement>;

/// A stretch over which the curvature changes linearly.
struct Ramp {
    double length;
    double from;
    double to;
};

/// The worst distance, m, between a line and the curve that Simpson's rule makes of these curvatures.
double worst_against_integration(const Path& path, const std::vector<Ramp>& ramps) {
    const ReferenceLine line = build_line(path, Key());
    long double x = 0;
    long double y = 0;
    double start = 0;
    double first_heading = 0;
    double worst = 0;
    for (const Ramp& ramp : ramps) {
        const auto heading = [&](double u) {
            return first_heading + u * (ramp.from + u * (ramp.to - ramp.from) / (2 * ramp.length));
        };
        constexpr int steps = 5000;
        const double step = ramp.length / steps;
        for (int i = 1; i <= steps; ++i) {
            const double a = heading((i - 1) * step);
            const double b = heading((i - 0.5) * step);
            const double c = heading(i * step);
            x += step / 6 * (std::cos(a) + 4 * std::cos(b) + std::cos(c));
            y += step / 6 * (std::sin(a) + 4 * std::sin(b) + std::sin(c));
            const LinePoint point = line.at(start + i * step);
            worst = std::max({worst, distance(point.position, {static_cast<double>(x), static_cast<double>(y)}),
                              std::abs(point.heading - c), distance(point.tangent, direction(c))});
        }
        start += ramp.length;
        first_heading = heading(ramp.length);
    }
    return std::max(worst, std::abs(line.length() - start));
}

/// The same for a spline: chord length as the parameter, solved for its second derivatives by Gauss-Seidel.
double worst_against_spline(const std::vector<Vec2>& points) {
    std::vector<Vec2> knots{{0, 0}};
    knots.insert(knots.end(), points.begin(), points.end());
    const auto chord = [&](std::size_t i) { return distance(knots[i], knots[i + 1]); };
    const auto secant = [&](std::size_t i) { return (knots[i + 1] - knots[i]) / chord(i); };
    std::vector<Vec2> m(knots.size());
    for (int sweep = 0; sweep < 100; ++sweep) {
        m[0] = 3 / chord(0) * (secant(0) - Vec2{1, 0}) - 0.5 * m[1];
        for (std::size_t i = 1; i + 1 < knots.size(); ++i)
            m[i] = (6 * (secant(i) - secant(i - 1)) - chord(i - 1) * m[i - 1] - chord(i) * m[i + 1]) /
                   (2 * (chord(i - 1) + chord(i)));
    }

    const ReferenceLine line = build_line(Path{Spline{points}}, Key());
    double s = 0;
    double worst = 0;
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        const double h = chord(i);
        const Vec2 first = secant(i) - h / 6 * (2 * m[i] + m[i + 1]);
        const Vec2 jerk = (m[i + 1] - m[i]) / h;
        const auto speed = [&](double u) { return norm(first + u * m[i] + u * u / 2 * jerk); };
        constexpr int steps = 2000;
        for (int k = 1; k <= steps; ++k) {
            const double u = h * k / steps;
            s += h / steps / 6 * (speed(u - h / steps) + 4 * speed(u - h / steps / 2) + speed(u));
            const Vec2 expected = knots[i] + u * first + u * u / 2 * m[i] + u * u * u / 6 * jerk;
            worst = std::max(worst, distance(line.at(s).position, expected));
        }
    }
    return std::max(worst, std::abs(line.length() - s));
}

const std::vector<Path> awkward_paths{{Straight{100}, Bend{pi, 8, 10}, Straight{100}, Bend{-pi, 5, 0}, Straight{100}},
                                      {Clothoid{400, 0.2}},
                                      {Arc{30, -0.1}, Clothoid{150, 0.1}, Arc{200, 0.1}},
                                      {Spline{{{40, 5}, {60, 40}, {20, 50}, {25, 15}, {90, -20}, {95, 30}}}},
                                      {Straight{20}, Spline{{{300, 0}, {305, 8}, {0, 12}}}, Clothoid{60, -0.05}}};

/// A point near a line. Every other one lies near a centre of curvature, where the distance is all but flat.
Vec2 point_near(const ReferenceLine& line, Key key) {
    const LinePoint foot = line.at(key.with(0).between(0, line.length()));
    const bool central = key.with(1).unit() < 0.5 && std::abs(foot.curvature) > 1e-3;
    const Vec2 scatter{key.with(2).between(-1, 1), key.with(3).between(-1, 1)};
    return foot.position + (central ? left_of(foot.tangent) / foot.curvature + 0.2 * scatter : 40 * scatter);
}

} // namespace

TEST_CASE("straights, arcs and clothoids agree with numerical integration") {
    const std::vector<std::pair<Path, std::vector<Ramp>>> cases{
        {{Straight{600}, Arc{200, -1 / 400.0}, Arc{300, 0.1}, Arc{5000, 1e-9}},
         {{600, 0, 0}, {200, -1 / 400.0, -1 / 400.0}, {300, 0.1, 0.1}, {5000, 1e-9, 1e-9}}},
        {{Bend{0.7, 500, 100}, Bend{-pi, 10, 15}},
         {{100, 0, 0.002},
          {250, 0.002, 0.002},
          {100, 0.002, 0},
          {15, 0, -0.1},
          {10 * pi - 15, -0.1, -0.1},
          {15, -0.1, 0}}},
        {{Clothoid{300, 0.2}, Clothoid{100, -0.1}, Clothoid{50, -0.1}, Clothoid{80, -0.1 + 1e-12}},
         {{300, 0, 0.2}, {100, 0.2, -0.1}, {50, -0.1, -0.1}, {80, -0.1, -0.1 + 1e-12}}},
        {{Clothoid{20000, 1e-4}, Clothoid{0.01, 0}, Straight{500000}},
         {{20000, 0, 1e-4}, {0.01, 1e-4, 0}, {500000, 0, 0}}}};
    for (const auto& [path, ramps] : cases)
        CHECK(worst_against_integration(path, ramps) < 1e-6);
}

TEST_CASE("splines agree with numerical integration") {
    CHECK(worst_against_spline({{200, 10}, {400, -30}}) < 1e-6);
    CHECK(worst_against_spline({{50, 0}}) < 1e-6);
    CHECK(worst_against_spline({{40, 5}, {60, 40}, {20, 50}, {25, 15}, {90, -20}, {95, 30}}) < 1e-6);
    CHECK(worst_against_spline({{1, 0.1}, {5000, 900}, {5003, 901}, {9000, -4000}}) < 1e-6);
}

TEST_CASE("a spline starts in the frame that the path has reached") {
    const ReferenceLine line = build_line(Path{Bend{pi / 2, 10, 0}, Spline{{{30, 5}}}}, Key());
    const LinePoint end = line.at(line.length());
    CHECK(distance(end.position, {5, 40}) < 1e-9);
    CHECK_THAT(end.curvature, near(0, 1e-9));
}

TEST_CASE("a spline with a cusp or a repeated point shows it in its curvature") {
    for (const Spline& spline : {Spline{{{50, 0}, {20, 0}}}, Spline{{{50, 5}, {50, 5}}}, Spline{{{-10, 0}}}}) {
        const ReferenceLine line = build_line(Path{spline}, Key());
        CHECK(line.curvature_over({0, line.length()}).high > 100);
    }
}

TEST_CASE("the curvature over a range bounds every sample tightly") {
    for (const Path& path : awkward_paths) {
        const ReferenceLine line = build_line(path, Key());
        const Range s{0.21 * line.length(), 0.83 * line.length()};
        Range sampled{1e9, -1e9};
        for (int i = 0; i <= 20000; ++i) {
            const double curvature = line.at(std::lerp(s.low, s.high, i / 20000.0)).curvature;
            sampled = {std::min(sampled.low, curvature), std::max(sampled.high, curvature)};
        }
        CHECK(Range{-1e-9, 2e-3}.contains(line.curvature_over(s).high - sampled.high));
        CHECK(Range{-1e-9, 2e-3}.contains(sampled.low - line.curvature_over(s).low));
    }
}

TEST_CASE("no point of a line is nearer than the closest") {
    for (const Path& path : awkward_paths) {
        const ReferenceLine line = build_line(path, Key());
        constexpr int count = 4000;
        std::vector<Vec2> samples;
        for (int i = 0; i <= count; ++i)
            samples.push_back(line.at(line.length() * i / count).position);

        for (std::uint64_t trial = 0; trial < 400; ++trial) {
            const Key key(trial);
            const Vec2 point = point_near(line, key);
            const int first = trial % 3 == 0 ? static_cast<int>(key.with("first").below(count / 2)) : 0;
            const int last = trial % 3 == 0 ? first + count / 3 : count;
            double least = 1e9;
            for (int i = first; i <= last; ++i)
                least = std::min(least, distance(point, samples[i]));

            const Range range{line.length() * first / count, line.length() * last / count};
            const Foot foot = line.closest(point, range);
            const LinePoint there = line.at(foot.s);
            CAPTURE(point.x, point.y, foot.s);
            REQUIRE(range.contains(foot.s));
            REQUIRE(foot.distance <= least + 1e-9);
            REQUIRE_THAT(foot.distance, near(distance(there.position, point), 1e-8));
            REQUIRE_THAT(foot.t, near(cross(there.tangent, point - there.position), 1e-8));
        }
    }
}

TEST_CASE("following ends in a minimum that is no further than the hint") {
    for (const Path& path : awkward_paths) {
        const ReferenceLine line = build_line(path, Key());
        for (std::uint64_t trial = 0; trial < 400; ++trial) {
            const Vec2 point = point_near(line, Key(trial));
            const double hint = Key(trial).with("hint").between(0, line.length());
            const Foot foot = line.follow(point, hint);
            CAPTURE(point.x, point.y, hint, foot.s);
            REQUIRE(foot.distance <= distance(line.at(hint).position, point) + 1e-9);
            for (const double step : {-0.01, 0.01})
                REQUIRE(foot.distance <= distance(line.at(foot.s + step).position, point) + 1e-9);
        }
    }
}

TEST_CASE("following stays on its leg of a hairpin") {
    const ReferenceLine line = build_line(awkward_paths.front(), Key());
    const Vec2 between{50, 12};
    CHECK_THAT(line.follow(between, 45).s, near(50, 1e-9));
    CHECK(line.closest(between).s > 150);
}
