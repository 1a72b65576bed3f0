// A group's members are laid, fixed and forgotten together.
#pragma once

#include "instantiation/layout/layout_graph.hpp"

#include <functional>
#include <set>

namespace roadloom {

/// The piece of a node that was laid with that one, or null.
LayoutNode* fellow_member(const LayoutGraph& graph, const LayoutNode& member, std::size_t node_index);

/// Whether the port leads to a member that its group still lacks, or to one that stands there and is not joined yet.
bool completes_group(const LayoutGraph& graph, const LayoutNode& node, std::size_t port);

/// The groups that have a member of which this holds.
template <typename Predicate>
std::set<PieceId> groups_with(const LayoutGraph& graph, const Predicate& holds) {
    std::set<PieceId> groups;
    for (const auto& node : graph.nodes)
        if (node->group != 0 && std::invoke(holds, *node))
            groups.insert(node->group);
    return groups;
}

} // namespace roadloom
