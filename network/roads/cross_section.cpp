#include "network/roads/cross_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace roadloom {

std::string_view name_of(LaneType type) {
    static constexpr std::array<std::string_view, 10> names{"driving",  "edge",    "shoulder", "median", "verge",
                                                            "pavement", "parking", "cycling",  "bus",    "hatched"};
    return names.at(static_cast<std::size_t>(type));
}

Marking usual_marking(LaneType a, LaneType b) {
    if (a == LaneType::driving && b == LaneType::driving)
        return Marking::dashed;
    if (a == LaneType::pavement || b == LaneType::pavement || a == b)
        return Marking::none;
    const auto is_lined = [](LaneType type) {
        return type == LaneType::driving || type == LaneType::bus || type == LaneType::hatched;
    };
    return is_lined(a) || is_lined(b) ? Marking::solid : Marking::none;
}

double CrossSection::width(Side side) const {
    double sum = 0;
    for (const Strip& strip : strips[side])
        sum += strip.width;
    return sum;
}

int CrossSection::driving_lanes(Side side) const {
    return static_cast<int>(std::ranges::count(strips[side], LaneType::driving, &Strip::type));
}

CrossSection CrossSection::reversed() const {
    return {name, {strips.right, strips.left}, centre_marking, is_of_map};
}

std::string to_yaml(const CrossSection& section) {
    const auto list = [&](Side side) {
        std::vector<std::string> strips;
        for (const Strip& strip : section.strips[side])
            strips.push_back(
                fmt::format("{{type: {}, width: {}}}", name_of(strip.type), std::round(strip.width * 1e4) / 1e4));
        return fmt::format("[{}]", fmt::join(strips, ", "));
    };
    if (list(Side::left) == list(Side::right))
        return fmt::format("{{both: {}}}", list(Side::left));
    return fmt::format("{{left: {}, right: {}}}", list(Side::left), list(Side::right));
}

bool same_strips(const CrossSection& a, const CrossSection& b) {
    const auto same = [&](const Strip& x, const Strip& y) {
        if (a.is_of_map || b.is_of_map)
            return (x.type == LaneType::driving) == (y.type == LaneType::driving) &&
                   std::abs(x.width - y.width) <= 1e-3;
        return x.type == y.type && std::abs(x.width - y.width) < 1e-6;
    };
    return std::ranges::equal(a.strips.left, b.strips.left, same) &&
           std::ranges::equal(a.strips.right, b.strips.right, same);
}

} // namespace roadloom
