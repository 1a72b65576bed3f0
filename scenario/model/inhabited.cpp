#include "scenario/model/inhabited.hpp"

#include "network/land/land_type.hpp"

namespace roadloom {
namespace {

double share_with_houses(const LandType& type, const Belt& belt) {
    const auto is_house = [&](const Share& kind) {
        return type.kinds[kind.index].shape == Shape::house || type.kinds[kind.index].shape == Shape::block;
    };
    double total = 0;
    double before = 0;
    for (const Share& use : belt.uses) {
        for (const Planting& planting : type.uses[use.index].plantings)
            total += std::ranges::any_of(planting.kinds, is_house) ? planting.chance * (use.up_to - before) : 0;
        before = use.up_to;
    }
    return total;
}

} // namespace

bool is_inhabited(const LandType& type) {
    return std::ranges::any_of(
        type.belts, [&](const Belt& belt) { return belt.d.low <= 30 && share_with_houses(type, belt) >= 0.25; });
}

bool is_inhabited(const Node& node, std::size_t road) {
    if (const auto* map = std::get_if<MapNode>(&node.shape); map != nullptr && map->urban_land)
        return map->map->facts[road].is_urban || map->map->facts[road].junction;
    return node.area() != nullptr || is_inhabited(*node.landscape.left.type) ||
           is_inhabited(*node.landscape.right.type);
}

bool wants_pedestrians(const Node& node) {
    return node.crowds.pedestrians > 0 ||
           std::ranges::count(node.parameters, NodeParameter::Target::pedestrians, &NodeParameter::target) > 0;
}

} // namespace roadloom
