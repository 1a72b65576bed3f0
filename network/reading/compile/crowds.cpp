#include "network/inhabited.hpp"
#include "network/reading/compile/steps.hpp"

namespace roadloom {
namespace {

bool has_walked_pavement(const Node& node) {
    if (const Course* course = node.course()) {
        const auto is_paved = [&](Side side) {
            return std::ranges::count(course->cross_section.strips[side], LaneType::pavement, &Strip::type) > 0;
        };
        return (is_paved(Side::left) || is_paved(Side::right)) && is_inhabited(node, 0);
    }
    for (std::size_t road = 0; node.map() != nullptr && road < node.map()->roads.size(); ++road)
        for (const LaneSection& section : node.map()->roads[road].sections)
            if (is_inhabited(node, road) && (std::ranges::any_of(section.lanes.left, is_footway) ||
                                             std::ranges::any_of(section.lanes.right, is_footway)))
                return true;
    return false;
}

} // namespace

void check_crowds(Compilation& state) {
    const std::vector<Node>& nodes = state.network.nodes;
    const auto asking = std::ranges::find_if(nodes, wants_pedestrians);
    if (asking != nodes.end() && !has_error(state.diagnostics) &&
        std::ranges::none_of(nodes, [](const Node& node) { return wants_pedestrians(node) && has_walked_pavement(node); }))
        state.warning(asking->source, "pedestrians: nobody will walk here, nor on any other course: that takes a cross "
                                      "section with a pavement, such as street, and landscape: {type: inhabited}");
}

} // namespace roadloom
