#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr double steepest_bank = 1.5;  // rad
constexpr double crossfall_step = 5;   // m between the cuts that stand for a changing crossfall
constexpr double highest_shape = 1000; // m

std::vector<ShapeCut> read_shape(const Element& lateral) {
    std::map<double, std::vector<Element>> records;
    for (const Element& each : lateral.children("shape"))
        records[each.number("s", most::offset)].push_back(each);
    std::vector<ShapeCut> cuts;
    for (const auto& [s, across] : records) {
        // To the right of its first record the surface keeps that one's height.
        std::vector<Cubic> cubics = read_cubics(across, "t").cubics();
        cubics.insert(cubics.begin(), {most::offset.low - 1, cubics.front().a});
        cuts.push_back({s, Profile(std::move(cubics))});
    }
    return cuts;
}

/// Version 1.4 lets each side fall away from the reference line by an angle.
std::vector<ShapeCut> read_crossfall(const Element& lateral, const Road& road) {
    const std::vector<Element> records = lateral.children("crossfall");
    Sides<std::vector<Element>> by_side;
    for (const Element& each : records) {
        if (each.text("side") != "right")
            by_side.left.push_back(each);
        if (each.text("side") != "left")
            by_side.right.push_back(each);
    }
    const Sides<Profile> angles{read_cubics(by_side.left, "s"), read_cubics(by_side.right, "s")};
    const Range all{0, road.length()};
    if (angles.left.bounds(all) == Range{} && angles.right.bounds(all) == Range{})
        return {};
    constexpr double far = 1000; // m
    std::vector<ShapeCut> cuts;
    const int steps = 1 + static_cast<int>(road.length() / crossfall_step);
    records.front().count_parts(static_cast<std::size_t>(steps));
    for (int step = 0; step <= steps; ++step) {
        const double s = road.length() * step / steps;
        const double left = std::tan(angles.left.at(s).value);
        const double right = std::tan(angles.right.at(s).value);
        cuts.push_back({s, Profile({{-far, -far * right, right}, {0, 0, -left}})});
    }
    return cuts;
}

} // namespace

Profile read_cubics(const std::vector<Element>& records, const char* start, double base) {
    std::vector<Cubic> cubics;
    cubics.reserve(records.size());
    for (const Element& each : records)
        cubics.push_back({base + each.number(start, most::offset), each.number("a"), each.number("b"), each.number("c"),
                          each.number("d")});
    if (!std::ranges::is_sorted(cubics, {}, &Cubic::start))
        std::ranges::stable_sort(cubics, {}, &Cubic::start);
    // A record that only repeats the polynomial before it costs time in every query.
    std::size_t kept = 0;
    for (const Cubic& cubic : cubics) {
        const auto is_constant = [&](const Cubic& c) { return c.a == cubic.a && c.b == 0 && c.c == 0 && c.d == 0; };
        kept -= kept > 0 && cubics[kept - 1].start == cubic.start ? 1 : 0;
        if (kept == 0 || !is_constant(cubic) || !is_constant(cubics[kept - 1]))
            cubics[kept++] = cubic;
    }
    cubics.resize(kept);
    if (kept > 0 && cubics[0].start > base && cubics[0].start < base + 1e-3 && start != std::string_view("t"))
        cubics[0] = cubics[0].from(base);
    return Profile(std::move(cubics));
}

void read_heights(const Element& element, double z_offset, Road& road) {
    const Range all{0, road.length()};
    const auto check = [&](const Element& where, const char* what, Range found, double limit, const char* unit) {
        if (const double worst = -found.low > found.high ? found.low : found.high; !(std::abs(worst) <= limit))
            where.fail(
                fmt::format("its {} reaches {:.4g} {}, and may be {:g} {} at most", what, worst, unit, limit, unit));
    };
    const Element profile = element.child("elevationProfile");
    road.elevation = read_cubics(profile.children("elevation"), "s");
    if (z_offset != 0)
        road.elevation = weighted_sum(road.elevation, Profile(z_offset), 1);
    check(profile ? profile : element, "elevation", road.elevation.bounds(all), 1e5, "m");

    const Element lateral = element.child("lateralProfile");
    road.superelevation = read_cubics(lateral.children("superelevation"), "s");
    check(lateral, "superelevation", road.superelevation.bounds(all), steepest_bank, "rad");
    if (road.superelevation.bounds(all) == Range{})
        road.superelevation = {};

    road.shape = read_shape(lateral);
    if (road.shape.empty())
        road.shape = read_crossfall(lateral, road);
    if (road.shape.empty())
        return;
    const Range across = road.envelope(all);
    bool is_flat = true;
    for (const ShapeCut& cut : road.shape) {
        check(lateral, "shape", cut.height.bounds(across), highest_shape, "m");
        is_flat = is_flat && cut.height.bounds(across) == Range{};
    }
    if (is_flat)
        road.shape.clear();
}

} // namespace roadloom::opendrive
