// Value noise that repeats, for textures and the mottling of the ground.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <cstdint>

namespace roadloom {

/// Within [-1, 1], and unrelated from one lattice point to the next.
inline double speckle(std::int64_t column, std::int64_t row) {
    auto bits = static_cast<std::uint32_t>(column) * 0x9e3779b1U + static_cast<std::uint32_t>(row) * 0x85ebca77U + 1;
    bits = (bits ^ (bits >> 15)) * 0x2c1b3c6dU;
    bits = (bits ^ (bits >> 12)) * 0x297a2d39U;
    return static_cast<double>(bits ^ (bits >> 15)) * 0x1p-31 - 1;
}

/// Within [-1, 1], with a period of 1 in x and y. `columns` and `rows` are its cells in a period: powers of two.
inline double noise(Vec2 point, std::int64_t columns, std::int64_t rows) {
    const Vec2 at{point.x * static_cast<double>(columns), point.y * static_cast<double>(rows)};
    const Vec2 corner{std::floor(at.x), std::floor(at.y)};
    const auto value = [&](int east, int north) {
        return speckle(((static_cast<std::int64_t>(corner.x) + east) & (columns - 1)) + columns,
                       ((static_cast<std::int64_t>(corner.y) + north) & (rows - 1)) + rows);
    };
    const double u = smoothstep(at.x - corner.x);
    const double south = value(0, 0) + u * (value(1, 0) - value(0, 0));
    const double north = value(0, 1) + u * (value(1, 1) - value(0, 1));
    return south + smoothstep(at.y - corner.y) * (north - south);
}

/// Octaves of noise from `coarsest` to `finest` cells, each `roughness` times as strong as the one before.
inline double clouds(Vec2 point, std::int64_t coarsest, std::int64_t finest, double roughness = 0.5) {
    double sum = 0;
    double strength = 1;
    for (std::int64_t cells = coarsest; cells <= finest; cells *= 2, strength *= roughness)
        sum += strength * noise(point, cells, cells);
    return sum;
}

} // namespace roadloom
