#pragma once

#include "instantiation/pieces/far_ground.hpp"

#include <unordered_map>

namespace roadloom {

struct LayoutNode;

/// Finds the nodes near a place, so that laying a town does not take the square of its size.
class NodeGrid {
public:
    void add(LayoutNode& node);
    void remove(const LayoutNode& node);

    /// The nodes whose bounding circle meets this one, sorted by id.
    std::vector<LayoutNode*> near(Vec2 centre, double radius) const;

private:
    std::unordered_map<GridIndex, std::vector<LayoutNode*>, GridHash> squares_;
    std::vector<LayoutNode*> large_; ///< would fill too many squares
};

} // namespace roadloom
