#include "osg_viewer/art/finishes.hpp"

#include "instantiation/mesh/noise.hpp"

#include <optional>

namespace roadloom {
namespace {

/// The paint's colour times `light`, and shifted towards red by `warmth`.
Pixel tinted(double light, double warmth = 0) {
    return {{to_byte(light * (1 + warmth) / 2), to_byte(light / 2), to_byte(light * (1 - warmth) / 2)}};
}

Pixel own(Colour colour, double light = 1) {
    return {scaled(colour, light), 128};
}

double grain(Vec2 at) {
    return speckle(static_cast<int>(at.x * finish_pixels), static_cast<int>(at.y * finish_pixels));
}

/// Where a point lies in a bond of bricks, slabs or tiles.
struct Bond {
    Vec2 within; ///< from 0 to 1
    double shade = 0;

    Bond(Vec2 at, int columns, int rows, double stagger = 0.5) {
        const int row = static_cast<int>(at.y * rows);
        const double along = at.x * columns + stagger * (row % 2);
        within = {along - std::floor(along), at.y * rows - row};
        shade = speckle(static_cast<int>(along) % columns, row + 7);
    }
};

Pixel plaster(Vec2 at) {
    return tinted(1 + 0.018 * clouds(at, 4, 64, 0.8) + 0.015 * grain(at) + 0.015 * noise(at, 32, 2));
}

Pixel brick(Vec2 at) {
    const Bond bond(at, 12, 32);
    if (bond.within.x < 0.06 || bond.within.y < 0.14)
        return own({176, 168, 154});
    return tinted(0.93 + 0.13 * bond.shade + 0.04 * grain(at), 0.06 + 0.04 * bond.shade);
}

Pixel planks(Vec2 at) {
    const Bond bond(at, 16, 1);
    return tinted((bond.within.x < 0.1 ? 0.6 : 1.04 + 0.11 * bond.shade) + 0.08 * noise(at, 128, 4) +
                  0.05 * noise(at, 4, 4));
}

Pixel roof_tiles(Vec2 at) {
    const Bond bond(at, 16, 12, 0);
    const double lap = bond.within.y > 0.82 ? 0.62 : 1.1 - 0.12 * bond.within.y;
    return tinted(lap * (0.88 + 0.17 * std::sin(pi * bond.within.x)) + 0.08 * bond.shade + 0.06 * clouds(at, 2, 8),
                  0.04 * bond.shade);
}

Pixel timber_frame(Vec2 at) {
    const double x = std::abs(at.x - 0.5);
    const bool is_post = x > 0.47 || std::abs(x - 0.215) < 0.025;
    const bool is_rail = at.y < 0.04 || at.y > 0.96 || std::abs(at.y - 0.3) < 0.022;
    const bool is_brace = x > 0.22 && std::abs(x - 0.46 + 0.22 * at.y) < 0.025;
    return is_post || is_rail || is_brace ? own({84, 58, 40}, 1 + 0.15 * noise(at, 64, 64)) : plaster(at);
}

/// A window in the middle of one bay of one storey.
std::optional<Pixel> window(Vec2 at, bool has_shutters) {
    constexpr Range height{0.34, 0.82};
    constexpr double half_width = 0.18;
    const double x = std::abs(at.x - 0.5);
    if (x < half_width + 0.025 && Range{height.low - 0.04, height.low}.contains(at.y))
        return own({170, 166, 158}, at.y < height.low - 0.028 ? 0.6 : 1);
    if (!height.contains(at.y) || x > (has_shutters ? 2 : 1) * half_width)
        return std::nullopt;
    if (x > half_width)
        return own({58, 92, 66}, x < half_width + 0.01 ? 0.6 : 1 + 0.14 * std::sin(280 * at.y));
    const double reveal = at.y > height.high - 0.035 ? 0.65 : 1;
    if (x > half_width - 0.022 || x < 0.011 || !height.widened(-0.024).contains(at.y) || std::abs(at.y - 0.66) < 0.007)
        return own({236, 234, 228}, reveal);
    const bool has_curtain = x > 0.08 + 0.2 * (height.high - at.y);
    const Colour pane = has_curtain ? Colour{112, 118, 124} : Colour{44, 56, 70};
    return Pixel{scaled(pane, reveal * (0.6 + 0.8 * at.y)), 0};
}

/// A pane in a frame of the paint's colour, with goods behind it.
Pixel shop_window(Vec2 at) {
    if (std::abs(at.x - 0.5) > 0.45 || at.y < 0.1 || std::abs(at.y - 0.82) < 0.012)
        return tinted(1);
    const Bond shelf(at, 7, 6, 0.3);
    const bool has_goods = at.y < 0.5 && shelf.shade > -0.3 && shelf.within.x > 0.25 && shelf.within.y < 0.7;
    return {has_goods ? scaled({132, 116, 96}, 1 + 0.4 * shelf.shade) : scaled({58, 70, 82}, 0.7 + 0.7 * at.y), 0};
}

Pixel door(Vec2 at) {
    const double x = std::abs(at.x - 0.5);
    if (x > 0.43 || at.y > 0.96)
        return own({226, 222, 214});
    if (x < 0.2 && Range{0.58, 0.86}.contains(at.y))
        return {{50, 62, 76}, 0};
    return tinted(x < 0.27 && Range{0.12, 0.46}.contains(at.y) ? 0.8 : 1 + 0.08 * noise(at, 32, 2));
}

Pixel texel(Finish finish, Vec2 at) {
    switch (finish) {
    case Finish::grass:
        return tinted(1 + 0.045 * clouds(at, 4, 128, 1.12) + 0.12 * grain(at), 0.07 * clouds(at, 8, 64, 0.9));
    case Finish::soil:
        return tinted(1 + 0.075 * clouds(at, 8, 128, 1.05) + 0.1 * grain(at), 0.03 * noise(at, 16, 16));
    case Finish::asphalt:
        return tinted(1 + 0.014 * clouds(at, 2, 128, 1.05) + 0.1 * grain(at) + (grain(at) > 0.96 ? 0.25 : 0));
    case Finish::paving: {
        const Bond bond(at, 8, 8);
        const bool is_joint = bond.within.x < 0.05 || bond.within.y < 0.05;
        return tinted((is_joint ? 0.76 : 1.02 + 0.045 * bond.shade) + 0.04 * grain(at) + 0.03 * clouds(at, 2, 16));
    }
    case Finish::concrete:
        return tinted((at.x < 0.006 ? 0.75 : 1) + 0.035 * clouds(at, 2, 64, 0.7) + 0.03 * noise(at, 32, 2));
    case Finish::leaves:
        return tinted(0.92 + 0.13 * clouds(at, 4, 64, 1.2), 0.08 * noise(at, 32, 32));
    case Finish::planks:
        return planks(at);
    case Finish::roof_tiles:
        return roof_tiles(at);
    case Finish::plaster:
        return plaster(at);
    case Finish::brick:
        return brick(at);
    case Finish::plaster_bay:
    case Finish::shuttered_bay:
        return window(at, finish == Finish::shuttered_bay).value_or(plaster(at));
    case Finish::brick_bay:
        return window(at, false).value_or(brick(at));
    case Finish::framed_bay:
        return window(at, false).value_or(timber_frame(at));
    case Finish::shop_bay:
        return shop_window(at);
    case Finish::door:
        return door(at);
    default:
        return tinted(1);
    }
}

} // namespace

Picture finish_picture(Finish finish) {
    return drawn(finish_pixels, finish_pixels, [&](Vec2 at) { return texel(finish, at); });
}

Picture cloud_picture() {
    const auto thickness = [](Vec2 at) { return clouds(at, 8, 256, 0.55) + 0.5 * noise(at, 4, 4); };
    return drawn(512, 512, [&](Vec2 at) {
        const double here = thickness(at);
        return Pixel{{to_byte(smoothstep((here - 0.15) / 0.9)), to_byte(1 - 0.3 * smoothstep((here - 0.6) / 0.9))}};
    });
}

} // namespace roadloom
