#include "instantiation/layout/node_grid.hpp"

#include "instantiation/layout/layout_graph.hpp"
#include "instantiation/pieces/grid.hpp"

namespace roadloom {
namespace {

constexpr double square_size = 128;    // m
constexpr double largest_radius = 400; // m, of a node in the squares

} // namespace

void NodeGrid::add(LayoutNode& node) {
    if (node.piece->radius > largest_radius)
        large_.push_back(&node);
    else
        for_squares_around(node.piece->centre, node.piece->radius, square_size,
                           [&](GridIndex at) { squares_[at].push_back(&node); });
}

void NodeGrid::remove(const LayoutNode& node) {
    if (node.piece->radius > largest_radius) {
        std::erase(large_, &node);
        return;
    }
    for_squares_around(node.piece->centre, node.piece->radius, square_size, [&](GridIndex at) {
        if (std::erase(squares_[at], &node); squares_[at].empty())
            squares_.erase(at);
    });
}

std::vector<LayoutNode*> NodeGrid::near(Vec2 centre, double radius) const {
    std::vector<LayoutNode*> found;
    const auto add_near = [&](const std::vector<LayoutNode*>& nodes) {
        for (LayoutNode* node : nodes)
            if (distance(node->piece->centre, centre) <= node->piece->radius + radius)
                found.push_back(node);
    };
    add_near(large_);
    if (const double side = 2 * radius / square_size; side * side > static_cast<double>(squares_.size()))
        for (const auto& [at, nodes] : squares_)
            add_near(nodes);
    else
        for_squares_around(centre, radius, square_size, [&](GridIndex at) {
            if (const auto square = squares_.find(at); square != squares_.end())
                add_near(square->second);
        });
    std::ranges::sort(found, {}, &LayoutNode::id);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace roadloom
