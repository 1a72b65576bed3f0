// The ground where no road's landscape reaches: a smooth surface over a lattice of levels that follow the roads'.
#pragma once

#include "base/vector.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace roadloom {

struct LaidPiece;

/// A square of a grid over the plane.
struct GridIndex {
    std::int64_t column = 0;
    std::int64_t row = 0;

    friend bool operator==(GridIndex, GridIndex) = default;
};

struct GridHash {
    std::size_t operator()(GridIndex index) const {
        return static_cast<std::size_t>(index.column) * 0x9e3779b97f4a7c15 + static_cast<std::size_t>(index.row);
    }
};

/// The levels around the driver. Each is frozen before it has any effect on the view. Immutable.
class FarGround {
public:
    static constexpr double tile = 250; ///< m between levels
    /// A FarGround serves a driver who is up to this far from the eye that it was made for, m.
    static constexpr double leeway = 70;

    FarGround() = default;
    /// Keeps the levels of `before` that are still near, and freezes those that are missing.
    FarGround(const FarGround& before, const std::vector<LaidPiece>& pieces, Vec2 eye, double visibility);

    using Levels = std::vector<std::pair<GridIndex, double>>;
    /// From the levels of another. Throws std::length_error where they lie further apart than any view allows.
    explicit FarGround(const Levels& levels);
    Levels levels() const;

    /// The tile around a point. Its level lies in its middle.
    static GridIndex tile_at(Vec2 point);
    static Vec2 middle_of(GridIndex index);

    std::optional<double> level(GridIndex index) const {
        const std::int64_t column = index.column - corner_.column;
        const std::int64_t row = index.row - corner_.row;
        if (column < 0 || column >= side_ || row < 0 || row >= side_ || std::isnan(levels_[slot(index)]))
            return std::nullopt;
        return levels_[slot(index)];
    }

private:
    double near_neighbours(GridIndex index, double wanted) const;
    std::size_t slot(GridIndex index) const {
        return static_cast<std::size_t>((index.row - corner_.row) * side_ + index.column - corner_.column);
    }

    GridIndex corner_;
    std::int64_t side_ = 0;
    std::vector<double> levels_; ///< m, row by row; NaN where not frozen
};

} // namespace roadloom
