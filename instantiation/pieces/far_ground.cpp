#include "instantiation/pieces/far_ground.hpp"

#include "instantiation/pieces/grid.hpp"
#include "instantiation/pieces/road_levels.hpp"

#include <limits>

namespace roadloom {
namespace {

// A level shapes the ground over the 3 x 3 tiles around it.
constexpr double level_reach = 1.5 * std::numbers::sqrt2 * FarGround::tile; // m
constexpr double steepest_slope = 0.3;

} // namespace

FarGround::FarGround(const FarGround& before, const std::vector<LaidPiece>& pieces, Vec2 eye, double visibility) {
    const double radius = visibility + level_reach + leeway;
    const auto half = static_cast<std::int64_t>(radius / tile) + 2;
    const GridIndex centre = tile_at(eye);
    corner_ = {centre.column - half, centre.row - half};
    side_ = 2 * half + 1;
    levels_.assign(static_cast<std::size_t>(side_ * side_), std::numeric_limits<double>::quiet_NaN());

    std::vector<std::pair<double, GridIndex>> missing;
    for (std::int64_t row = 0; row < side_; ++row) {
        for (std::int64_t column = 0; column < side_; ++column) {
            const GridIndex index{corner_.column + column, corner_.row + row};
            const double from_eye = distance(middle_of(index), eye);
            if (const auto frozen = before.level(index); frozen && from_eye <= radius + tile)
                levels_[slot(index)] = *frozen;
            else if (from_eye <= radius)
                missing.emplace_back(from_eye, index);
        }
    }
    if (missing.empty())
        return;
    const RoadLevels roads(pieces, eye, radius);
    std::ranges::stable_sort(missing, {}, &std::pair<double, GridIndex>::first);
    for (const auto& [from_eye, index] : missing)
        levels_[slot(index)] = near_neighbours(index, roads.at(middle_of(index)));
}

FarGround::FarGround(const Levels& levels) {
    if (levels.empty())
        return;
    corner_ = levels.front().first;
    for (const auto& [index, level] : levels)
        corner_ = {std::min(corner_.column, index.column), std::min(corner_.row, index.row)};
    for (const auto& [index, level] : levels)
        side_ = std::max({side_, index.column - corner_.column + 1, index.row - corner_.row + 1});
    if (static_cast<double>(side_) * tile > 4 * visibility_limits.high)
        throw std::length_error("the far ground is too wide");
    levels_.assign(static_cast<std::size_t>(side_ * side_), std::numeric_limits<double>::quiet_NaN());
    for (const auto& [index, level] : levels)
        levels_[slot(index)] = level;
}

FarGround::Levels FarGround::levels() const {
    Levels all;
    for (std::int64_t row = corner_.row; row < corner_.row + side_; ++row)
        for (std::int64_t column = corner_.column; column < corner_.column + side_; ++column)
            if (const auto frozen = level({column, row}))
                all.emplace_back(GridIndex{column, row}, *frozen);
    return all;
}

GridIndex FarGround::tile_at(Vec2 point) {
    return square_at(point, tile);
}

Vec2 FarGround::middle_of(GridIndex index) {
    return middle_of_square(index, tile);
}

/// The level nearest to `wanted` that makes no cliff with the frozen ones around it.
double FarGround::near_neighbours(GridIndex index, double wanted) const {
    Range allowed{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    for (const GridIndex step : {GridIndex{1, 0}, GridIndex{-1, 0}, GridIndex{0, 1}, GridIndex{0, -1}})
        if (const auto neighbour = level({index.column + step.column, index.row + step.row}))
            allowed = allowed.within(Range{*neighbour, *neighbour}.widened(steepest_slope * tile));
    return allowed.size() >= 0 ? allowed.clamp(wanted) : allowed.middle();
}

} // namespace roadloom
