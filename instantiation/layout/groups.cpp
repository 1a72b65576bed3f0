#include "instantiation/layout/groups.hpp"

namespace roadloom {

LayoutNode* fellow_member(const LayoutGraph& graph, const LayoutNode& member, std::size_t node_index) {
    // None is older than the group's first piece.
    for (auto node = graph.nodes.rbegin(); node != graph.nodes.rend() && (*node)->id() >= member.group; ++node)
        if ((*node)->group == member.group && (*node)->wiring.node == node_index)
            return node->get();
    return nullptr;
}

bool completes_group(const LayoutGraph& graph, const LayoutNode& node, std::size_t port) {
    const Port& described = node.described(port);
    if (!described.is_inner || described.alternatives.empty() || node.group == 0)
        return false;
    const PortRef to = described.alternatives.front().to;
    const LayoutNode* member = fellow_member(graph, node, to.node);
    return member == nullptr ||
           (to.port < member->links.size() && face_each_other(member->piece->ports[to.port], node.piece->ports[port]));
}

} // namespace roadloom
