#pragma once

#include "instantiation/pieces/far_ground.hpp"

#include <unordered_map>

namespace roadloom {

struct Plot;

/// Finds the plots near a place, so that laying a town does not take the square of its size.
class PlotGrid {
public:
    void add(Plot& plot);
    void remove(const Plot& plot);

    /// The plots whose bounding circle meets this one, sorted by id.
    std::vector<Plot*> near(Vec2 centre, double radius) const;

private:
    std::unordered_map<GridIndex, std::vector<Plot*>, GridHash> squares_;
    std::vector<Plot*> large_; ///< would fill too many squares
};

} // namespace roadloom
