#include "traffic_gpu/flocks/kernels/arrangement.hpp"

#include "traffic_gpu/flocks/kernels/senses.hpp"

#include <bit>

namespace roadloom::traffic {
namespace {

Index cells_for(double wanted, Index most) {
    return static_cast<Index>(std::clamp(std::round(wanted), 1.0, static_cast<double>(most)));
}

/// Afterwards each `part` boids in a row lie before the next along an axis.
void split_along(std::span<Boid> boids, std::size_t part, Index axis) {
    if (boids.size() <= part)
        return;
    const std::size_t half = (boids.size() + part - 1) / part / 2 * part;
    std::ranges::nth_element(boids, boids.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [axis](const Boid& boid) { return std::pair(boid.position.along(axis), boid.id); });
    split_along(boids.first(half), part, axis);
    split_along(boids.subspan(half), part, axis);
}

} // namespace

Float3 extent_of(std::span<const Boid> boids) {
    Float3 low = boids.empty() ? Float3{} : boids.front().position;
    Float3 high = low;
    for (const Boid& boid : boids) {
        const Float3 at = boid.position;
        low = {lesser(low.x, at.x), lesser(low.y, at.y), lesser(low.z, at.z)};
        high = {greater(high.x, at.x), greater(high.y, at.y), greater(high.z, at.z)};
    }
    return {greater(high.x - low.x, 1.0F), greater(high.y - low.y, 1.0F), greater(high.z - low.z, 1.0F)};
}

std::array<Index, 3> arrange_in_grid(std::span<Boid> boids, bool is_flat) {
    const Index count = greater(static_cast<Index>(boids.size()), Index{1});
    const Float3 extent = extent_of(boids);
    const double x = extent.x;
    const double y = extent.y;
    const double z = extent.z;
    const Index layers = is_flat ? 1 : cells_for(std::cbrt(count * z * z / (x * y)), count);
    const Index in_layer = (count + layers - 1) / layers;
    Index columns = cells_for(std::sqrt(in_layer * x / y), in_layer);
    if (columns > 2 * boid_lanes) // rows of whole vectors waste none
        columns = (columns + boid_lanes / 2) / boid_lanes * boid_lanes;
    const Index rows = (in_layer + columns - 1) / columns;

    const std::array<std::size_t, 4> strides{1, columns, std::size_t{columns} * rows, count};
    for (Index axis = 3; axis-- > 0;)
        for (std::size_t first = 0; first < boids.size(); first += strides.at(axis + 1))
            split_along(boids.subspan(first, std::min(strides.at(axis + 1), boids.size() - first)), strides.at(axis),
                        axis);
    return {columns, rows, (count + columns * rows - 1) / (columns * rows)};
}

std::array<Index, 3> hash_sides(Float3 cubes, Index boids, bool is_flat) {
    constexpr Index least = 4;
    const auto side = [&](float wanted) { return std::bit_ceil(greater(cells_for(wanted + 1, 1 << 20), least)); };
    std::array<Index, 3> sides{side(cubes.x), side(cubes.y), is_flat ? 1 : side(cubes.z)};
    while (std::uint64_t{sides[0]} * sides[1] * sides[2] > std::max<std::uint64_t>(std::uint64_t{4} * boids, 64))
        *std::ranges::max_element(sides) /= 2;
    ROADLOOM_ASSERT(sides[0] >= least && sides[1] >= least && (is_flat || sides[2] >= least));
    return sides;
}

} // namespace roadloom::traffic
