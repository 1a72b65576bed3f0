#include "instantiation/layout/conflicts.hpp"

#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::string_view smaller_view = "lower 'visibility' or the landscape's 'width'";

void explain(Conflict& conflict, const LayoutNode& node, const LayoutNode* rival, const Gap& gap) {
    if (rival == nullptr) {
        conflict.reason = "it would come back into view";
        conflict.remedy = fmt::format("let the roads before it turn less, or {}", smaller_view);
    } else if (gap.rise != 0) {
        conflict.reason = fmt::format("it would pass {} '{}', which would make a cliff",
                                      gap.rise > 0 ? "far above" : "far below", conflict.other);
        conflict.remedy =
            fmt::format("they are {:.0f} m apart in height: climb less between them, or turn less", std::abs(gap.rise));
    } else {
        conflict.reason =
            rival == &node ? "it would run into itself" : fmt::format("it would run into '{}'", conflict.other);
        const std::string bridge =
            fmt::format("an 'elevation' that takes one {} m over the other and down again", headroom);
        conflict.remedy =
            is_on_way_to(*rival, node) || is_on_way_to(node, *rival) || (rival->way.behind && !rival->way.feeds)
                ? fmt::format("the way crosses itself in view: let it turn less, give it {}, or {}", bridge,
                              smaller_view)
                : fmt::format("lengthen or turn away the roads from the junction where the two part, or give them {}",
                              bridge);
    }
}

} // namespace

Conflict conflict_at(const LayoutGraph& graph, const LayoutNode& node, const Gap& gap) {
    const Piece& piece = *node.piece;
    Conflict conflict{node.id(), piece.node().name, 0, piece.centre};
    if (piece.course()) {
        conflict.s = gap.closure;
        conflict.place = road_point(piece, 0, gap.closure, 0).position.plan();
    }
    const LayoutNode* rival = graph.find(gap.rival);
    conflict.other = rival != nullptr ? rival->piece->node().name : "";
    conflict.is_on_only_way = node.way.chance == 1 && is_reachable(graph, node, gap.closure);
    explain(conflict, node, rival, gap);
    if (rival != nullptr && gap.rise == 0)
        for (const OpenLoop& loop : piece.network->open_loops)
            if (rival->piece->network == piece.network &&
                std::ranges::count(loop.nodes, piece.node_index) +
                        std::ranges::count(loop.nodes, rival->piece->node_index) ==
                    2)
                conflict.remedy = loop.fault;
    return conflict;
}

} // namespace roadloom
