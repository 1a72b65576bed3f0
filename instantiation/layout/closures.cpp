#include "instantiation/layout/closures.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

constexpr double overshoot = 2;            // m cut past a collision; footprints are narrow, so less leaves an overlap
constexpr double shortest_stub = 4;        // m of road worth leaving; less leaves slivers
constexpr double shortest_embankment = 40; // m between two bridges; less stands like a pillar
constexpr double reopening_margin = 150;   // m out of view; with less, a road opens and closes in turn
constexpr double abutment = 5;             // m of bridge beyond the road below; with less, they touch
constexpr double embankment_run = 1.5;     // m more for each m of height; with less, earth covers that road

/// The first s, going from `from` towards `to`, in a range of which `shows` holds.
template <typename Shows>
std::optional<double> first_where(const Piece& piece, double from, double to, const Shows& shows) {
    if (!shows(Range{std::min(from, to), std::max(from, to)}))
        return std::nullopt;
    if (!piece.course() || std::abs(to - from) < 1)
        return from;
    const double middle = (from + to) / 2;
    const std::optional<double> nearer = first_where(piece, from, middle, shows);
    return nearer ? nearer : first_where(piece, middle, to, shows);
}

/// How far from `from` towards `to` a road can be taken away unseen.
double removable_up_to(const LayoutGraph& graph, LayoutNode& node, double from, double to) {
    return first_where(*node.piece, from, to, [&](Range s) { return graph.is_missed({&node, s}); }).value_or(to);
}

void add_gap(LayoutGraph& graph, LayoutNode& node, Gap gap) {
    const Range extent = node.piece->extent();
    const bool closes_low = gap.closure == gap.s.low;
    gap.s = gap.s.within(extent);
    if (!node.piece->course())
        gap.s = extent;
    if (gap.s.low < shortest_stub && !graph.is_missed({&node, {0, gap.s.low}}) && &node != &graph.root())
        gap.s.low = 0;
    if (gap.s.high > extent.high - shortest_stub && !graph.is_missed({&node, {gap.s.high, extent.high}}) &&
        &node != &graph.root())
        gap.s.high = extent.high;
    ROADLOOM_ASSERT(gap.s.size() >= 0);
    gap.closure = closes_low ? gap.s.low : gap.s.high;
    const Vec2 place =
        !node.piece->course() ? node.piece->centre : road_point(*node.piece, 0, gap.closure, 0).position.plan();
    gap.behind = is_behind(graph, node, gap.closure) && graph.sight().depth(place) > 0;
    node.gaps.push_back(gap);
    node.apply_gaps();

    // The link by which it is reached stays, and holds the choice that led here.
    for (std::size_t port = 0; port < node.links.size(); ++port)
        if (!node.reaches(port) && port != node.way.entry)
            graph.unlink(node, port);
    graph.changed = true;
}

bool is_drivers(const LayoutGraph& graph, const NodePart& part) {
    return part.node == &graph.root() &&
           (!part.node->piece->course() || part.s.widened(closure_setback + overshoot).contains(graph.viewpoint.s));
}

/// Where a driver comes to a part.
double near_end(const LayoutGraph& graph, const NodePart& part) {
    return part.s.clamp(entry_s(graph, *part.node));
}

/// 0 for a part that can be removed unseen, up to 3 for the one that the driver is on.
int removal_cost(const LayoutGraph& graph, const NodePart& part) {
    if (is_drivers(graph, part))
        return 3;
    if (graph.is_missed({part.node, part.s.widened(overshoot)}))
        return 2;
    return graph.is_missed({part.node, part.s.widened(closure_setback + overshoot)}) ? 1 : 0;
}

bool cause_is_gone(const LayoutGraph& graph, LayoutNode& node, const Gap& gap) {
    if (graph.is_seen(*node.piece, around_closure(gap), gap.rival == 0 ? reopening_margin : 0))
        return false;
    const NodePart rival{graph.find(gap.rival), gap.rival_contact};
    if (rival.node == nullptr || !rival.stands())
        return true;
    return !graph.starting && !has_weaker_claim(graph, node, gap.closure, *rival.node, near_end(graph, rival)) &&
           !must_stay(graph, rival);
}

/// What has changed is checked for collisions again.
void forget_footprints(LayoutNode& node, Range s) {
    std::erase_if(node.footprints, [&](const Footprint& print) { return print.s.within(s).size() > 0; });
}

void remove_needless_bridges(LayoutGraph& graph, LayoutNode& node) {
    const auto is_needless = [&](const Bridge& bridge) {
        const NodePart below{graph.find(bridge.below), bridge.below_s};
        if ((below.node != nullptr && below.stands()) || graph.is_seen(*node.piece, bridge.s))
            return false;
        forget_footprints(node, bridge.s);
        return true;
    };
    if (std::erase_if(node.bridges, is_needless) > 0)
        graph.changed = true;
}

} // namespace

Range around_closure(const Gap& gap) {
    return Range{gap.closure, gap.closure}.widened(1);
}

void close_before_view(LayoutGraph& graph, LayoutNode& node, Range added) {
    const bool forward = runs_with_s(graph, node, added);
    const auto seen = first_where(*node.piece, forward ? added.low : added.high, forward ? added.high : added.low,
                                  [&](Range s) { return graph.is_seen(*node.piece, s); });
    if (!seen)
        return;
    // Far enough back that what is left may still give way to another road.
    const double closure = added.clamp(*seen + 2 * (forward ? -closure_setback : closure_setback));
    add_gap(graph, node, {.s = forward ? Range{closure, added.high} : Range{added.low, closure}, .closure = closure});
}

bool must_stay(const LayoutGraph& graph, const NodePart& part) {
    return removal_cost(graph, part) > 0;
}

bool gives_way(const LayoutGraph& graph, const NodePart& first, const NodePart& second) {
    if (const int own = removal_cost(graph, first), other = removal_cost(graph, second); own != other)
        return own < other;
    return has_weaker_claim(graph, *first.node, near_end(graph, first), *second.node, near_end(graph, second));
}

void cut(LayoutGraph& graph, const NodePart& loser, const NodePart& winner, double rise) {
    LayoutNode& node = *loser.node;
    const Range extent = node.piece->extent();
    Gap gap{.rival = winner.node->id(), .rival_contact = winner.s, .rise = rise};
    // m of road to leave beyond the driver or the entry
    const double keep = &node == &graph.root() ? 1 : -closure_setback;
    if (runs_with_s(graph, node, loser.s)) {
        gap.closure = std::max(removable_up_to(graph, node, loser.s.low, loser.s.low - closure_setback),
                               entry_s(graph, node) + keep);
        gap.s = {gap.closure, removable_up_to(graph, node, extent.clamp(loser.s.high + overshoot), extent.high)};
    } else {
        gap.closure = std::min(removable_up_to(graph, node, loser.s.high, loser.s.high + closure_setback),
                               entry_s(graph, node) - keep);
        gap.s = {removable_up_to(graph, node, extent.clamp(loser.s.low - overshoot), 0), gap.closure};
    }
    if (gap.s.within(extent).size() > 0)
        add_gap(graph, node, gap);
}

bool bridge_over(LayoutGraph& graph, const NodePart& upper, const NodePart& lower, double height) {
    LayoutNode& node = *upper.node;
    if (node.piece->map() || height > highest_bridge)
        return false;
    const double overhang = abutment + embankment_run * height;
    Range span = upper.s.widened(overhang).within(node.piece->extent());
    ROADLOOM_ASSERT(height > 0);
    std::vector<Range> added{span};
    for (const Bridge& bridge : node.bridges) {
        if (bridge.s.within(span) == span && bridge.below == lower.node->id())
            return true;
        added = without(added, bridge.s);
    }
    if (std::ranges::any_of(added, [&](Range s) { return graph.is_seen(*node.piece, s); }))
        return false;
    // A scrap of embankment between two bridges would stand like a pillar.
    for (const Bridge& bridge : node.bridges)
        for (const Range between : {Range{bridge.s.high, span.low}, Range{span.high, bridge.s.low}})
            if (between.size() > 0 && between.size() < shortest_embankment && !graph.is_seen(*node.piece, between))
                span = span.including(between.low).including(between.high);
    node.bridges.push_back({span, lower.node->id(), lower.s, overhang});
    graph.changed = true;
    return true;
}

void carry_bridges_over_joins(LayoutGraph& graph, const LayoutNode& node) {
    for (const Bridge& bridge : std::vector(node.bridges))
        for (std::size_t port = 0; port < node.links.size(); ++port) {
            const Link& link = node.links[port];
            const LayoutNode* below = graph.find(bridge.below);
            if (link.node == nullptr || below == nullptr || !link.node->piece->course() || link.node == below ||
                (node.piece->course() && !bridge.s.contains(node.piece->port_s(port))))
                continue;
            const Piece& next = *link.node->piece;
            const Range span =
                Range{next.port_s(link.port), next.port_s(link.port)}.widened(bridge.overhang).within(next.extent());
            const auto has_it = [&](const Bridge& other) {
                return other.below == bridge.below && other.s.contains(next.port_s(link.port));
            };
            if (std::ranges::none_of(link.node->bridges, has_it) && !graph.is_seen(next, span) &&
                comes_within(*below->piece, bridge.below_s, next.ports[link.port].position.plan(), bridge.overhang)) {
                link.node->bridges.push_back({span, bridge.below, bridge.below_s, bridge.overhang});
                graph.changed = true;
            }
        }
}

void reopen(LayoutGraph& graph, LayoutNode& node) {
    remove_needless_bridges(graph, node);
    const auto lifted =
        std::ranges::find_if(node.gaps, [&](const Gap& gap) { return cause_is_gone(graph, node, gap); });
    if (lifted == node.gaps.end())
        return;
    std::vector<Range> added{lifted->s};
    node.gaps.erase(lifted);
    for (const Gap& gap : node.gaps)
        added = without(added, gap.s);
    node.apply_gaps();
    for (const Range range : added) {
        close_before_view(graph, node, range);
        forget_footprints(node, range);
    }
    graph.changed = true;
}

} // namespace roadloom
