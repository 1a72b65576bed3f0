#include "instantiation/layout/fixing.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/conflicts.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/groups.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

bool port_touches(const LayoutGraph& graph, const LayoutNode& node, std::size_t port) {
    const double s = node.piece->port_s(port);
    return graph.touches(*node.piece, {s, s});
}

void fix_links(const LayoutGraph& graph, LayoutNode& node, std::uint64_t participant,
               std::vector<LayoutEvent>& events) {
    for (std::size_t port = 0; port < node.links.size(); ++port) {
        Link& link = node.links[port];
        if (link.node == nullptr || link.final || !link.chosen_here || !link.node->fixed)
            continue;
        // The link that closes a loop lies on no way, and stays open until it would be seen.
        const bool is_on_way = link.node->way.entry == link.port || node.way.entry == port;
        if (!is_on_way && !(port_touches(graph, node, port) && port_touches(graph, *link.node, link.port)))
            continue;
        link.final = link.node->links[link.port].final = true;
        const Port& described = node.described(port);
        if (!link.choice || !offers_choice(described))
            continue;
        link.reason = reason_for(described, *link.choice, participant);
        events.emplace_back(ChoiceMade{node.id(), node.piece->port_name(port), link.node->piece->port_name(link.port),
                                       link.reason, link.choice->force == 0 ? link.choice->position + 1 : 0});
    }
}

void report_closures(const LayoutGraph& graph, LayoutNode& node, std::vector<LayoutEvent>& events) {
    for (Gap& gap : node.gaps) {
        const auto hides_it = [&](const Gap& other) {
            return &other != &gap && other.s.contains(gap.closure) && (other.closure != gap.closure || other.reported);
        };
        if (gap.reported || !graph.touches(*node.piece, around_closure(gap)) ||
            (gap.behind && is_behind(graph, node, gap.closure)) || std::ranges::any_of(node.gaps, hides_it))
            continue;
        gap.reported = true;
        events.emplace_back(conflict_at(graph, node, gap));
    }
}

} // namespace

void fix_what_touches(LayoutGraph& graph, std::span<LayoutNode* const> order, std::uint64_t participant,
                      std::vector<LayoutEvent>& events) {
    const auto fix_with_its_way = [&](LayoutNode* last) {
        for (LayoutNode* node = last; node != nullptr && !node->fixed; node = node->way.parent)
            node->fixed = graph.changed = true;
    };
    for (auto each = order.rbegin(); each != order.rend(); ++each)
        if (!(*each)->fixed && is_near(graph, **each, 0))
            fix_with_its_way(*each);
    const std::set<PieceId> groups = groups_with(graph, &LayoutNode::fixed);
    for (auto each = order.rbegin(); each != order.rend(); ++each)
        if (groups.contains((*each)->group))
            fix_with_its_way(*each);
    for (LayoutNode* node : order) {
        if (!node->fixed)
            continue;
        fix_links(graph, *node, participant, events);
        report_closures(graph, *node, events);
    }
}

std::vector<LaidPiece> laid_pieces(const LayoutGraph& graph) {
    std::vector<LaidPiece> pieces;
    pieces.reserve(graph.nodes.size());
    for (const auto& node : graph.nodes) {
        if (node->standing.empty())
            continue;
        LaidPiece& laid = pieces.emplace_back(LaidPiece{node->piece, node->fixed, node->standing});
        for (const Bridge& bridge : node->bridges)
            for (const Range standing : node->standing)
                if (const Range s = bridge.s.within(standing); s.size() > 0)
                    laid.bridges = with(laid.bridges, s);
        laid.joins.resize(node->links.size());
        for (std::size_t port = 0; port < node->links.size(); ++port)
            if (const Link& link = node->links[port];
                link.node != nullptr && node->reaches(port) && link.node->reaches(link.port))
                laid.joins[port] = PiecePort{link.node->id(), link.port};
    }
    return pieces;
}

} // namespace roadloom
