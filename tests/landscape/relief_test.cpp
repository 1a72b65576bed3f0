#include "base/vector.hpp"
#include "landscape/relief.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

const HeightCurve hill{.a1 = 1, .f1 = 0.05, .a2 = 20, .f2 = 0.008, .offset = 4, .smoothing = 80};
const HeightCurve dale{.a1 = 3, .f1 = 0.03, .a2 = -10, .f2 = 0.004, .offset = -2, .smoothing = 120};

double by_formula(const HeightCurve& curve, double d) {
    const double u = std::min(d / curve.smoothing, 1.0);
    return (3 * u * u - 2 * u * u * u) *
           (curve.a1 * std::sin(curve.f1 * d) + curve.a2 * std::sin(curve.f2 * d) + curve.offset);
}

LandscapeSpec given(std::vector<PlacedHeightCurve> curves) {
    return {.height_curves = std::move(curves)};
}

} // namespace

TEST_CASE("given height curves follow the formula, and their parameters run linearly between them") {
    const Relief relief(given({{100, hill}, {300, dale}}), 1000, Key(1));
    const HeightCurve halfway{2, 0.04, 5, 0.006, 1, 100};
    for (const double d : {0.0, 10.0, 79.0, 200.0, 400.0}) {
        CHECK_THAT(relief.sample(0, d).height, near(by_formula(hill, d), 1e-9));
        CHECK_THAT(relief.sample(100, d).height, near(by_formula(hill, d), 1e-9));
        CHECK_THAT(relief.sample(200, d).height, near(by_formula(halfway, d), 1e-9));
        CHECK_THAT(relief.sample(900, d).height, near(by_formula(dale, d), 1e-9));
    }
}

TEST_CASE("automatic curves lie every 500 m") {
    CHECK(Relief({}, 1900, Key(1)).curve_positions({0, 1900}) == std::vector<double>{0, 500, 1000, 1500, 1900});
    CHECK(Relief({}, 1600, Key(1)).curve_positions({0, 1600}) == std::vector<double>{0, 500, 1000, 1600});
    CHECK(Relief({}, 500e3, Key(1)).curve_positions({400100, 401000}) == std::vector<double>{400500, 401000});
}

TEST_CASE("automatic curves have the altitude, ripple and offset that were asked for") {
    const LandscapeSpec spec{.altitude = {20, 60}, .ripple = {1, 3}, .offset = {5, 10}};
    Range altitudes{HUGE_VAL, 0};
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        const Relief relief(spec, 2000, Key(seed));
        const double s = 500.0 * static_cast<double>(seed % 5);
        Range z{HUGE_VAL, -HUGE_VAL};
        for (int d = 200; d < 5200; d += 2)
            z = {std::min(z.low, relief.sample(s, d).height), std::max(z.high, relief.sample(s, d).height)};
        CHECK(Range{20 * 0.9, 60}.contains(z.size()));
        CHECK(spec.offset.widened(0.04 * z.size()).contains(z.middle()));
        CHECK(spec.ripple.contains(relief.section(s).curve.f2 * 1000 / (2 * pi)));
        altitudes = {std::min(altitudes.low, z.size()), std::max(altitudes.high, z.size())};
    }
    CHECK(altitudes.size() > 25);
}

TEST_CASE("a relief meets its neighbours exactly, and has no step along the road") {
    const double length = GENERATE(20.0, 90.0, 400.0, 2300.0);
    const LandscapeSpec spec = GENERATE(LandscapeSpec{}, given({{0, hill}}), given({{10, hill}, {15, dale}}));
    const Relief relief(spec, length, Key(3), {ReliefSection{dale, 150}, ReliefSection{hill, 700}});
    CAPTURE(length, spec.height_curves.size());
    CHECK_THAT(relief.sample(0, 130).height, near(by_formula(dale, 130), 1e-9));
    CHECK_THAT(relief.sample(length, 130).height, near(by_formula(hill, 130), 1e-9));
    CHECK(relief.section(0).width == 150);
    CHECK(relief.widest() == 700);
    for (const double s : relief.curve_positions({0, length}))
        CHECK_THAT(relief.sample(s - 1e-6, 130).height, near(relief.sample(s + 1e-6, 130).height, 1e-4));
}

TEST_CASE("a short piece moves only part of the way from its neighbour's curve") {
    const LandscapeSpec flat{.altitude = {0, 0}};
    const Relief relief(flat, 50, Key(1), {ReliefSection{hill, 400}, std::nullopt});
    CHECK_THAT(relief.section(50).curve.a2, near(0.9 * hill.a2, 1e-9));
}

TEST_CASE("a sample's slopes are the derivatives of its height and width") {
    const Relief relief({.altitude = {20, 60}, .offset = {0, 9}}, 2000, Key(5), {ReliefSection{dale, 150}, {}});
    constexpr double h = 1e-4;
    for (std::uint64_t i = 0; i < 100; ++i) {
        const double s = Key(i).between(1, 1999);
        const double d = Key(i).with("d").between(1, 400);
        const ReliefSample sample = relief.sample(s, d);
        const ReliefSample ahead = relief.sample(s + h, d);
        CHECK_THAT(sample.slope_along, near((ahead.height - sample.height) / h, 1e-5));
        CHECK_THAT(sample.width_slope, near((ahead.width - sample.width) / h, 1e-5));
        CHECK_THAT(sample.slope_across, near((relief.sample(s, d + h).height - sample.height) / h, 1e-5));
    }
}

TEST_CASE("extremes are the crests and troughs of the larger wave") {
    const std::vector<double> found = extremes(hill, 600);
    REQUIRE(found.size() == 2);
    CHECK_THAT(std::sin(hill.f2 * found[0]), near(1, 1e-12));
    CHECK_THAT(std::sin(hill.f2 * found[1]), near(-1, 1e-12));
    CHECK(extremes({.a1 = 5, .f1 = -0.1, .a2 = 1, .f2 = 0.001}, 100).size() == 3);
    CHECK(extremes({.offset = 3}, 600).empty());
}
