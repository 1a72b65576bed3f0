#include "instantiation/layout/collisions.hpp"

#include "instantiation/layout/cliffs.hpp"
#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

constexpr double hysteresis = 150; // m beyond the horizon that footprints are kept; at 0 they are checked over and over

/// Returns whether a road was cut.
bool resolve(LayoutGraph& graph, const NodePart& first, const NodePart& second, Range rise) {
    if (!first.stands() || !second.stands())
        return false;
    const auto enough_over = [](const NodePart& lower) {
        const Piece& piece = *lower.node->piece;
        return (piece.course() && meets(piece.model().facts.front().tunnels, lower.s) ? tunnel_headroom : headroom) -
               1e-6;
    };
    if ((rise.low >= enough_over(second) && bridge_over(graph, first, second, rise.high)) ||
        (rise.high <= -enough_over(first) && bridge_over(graph, second, first, -rise.low)))
        return false;
    if (gives_way(graph, first, second))
        cut(graph, first, second);
    else
        cut(graph, second, first);
    return true;
}

bool check_footprint(LayoutGraph& graph, LayoutNode& node, const Footprint& print) {
    bool has_cut = avoid_cliffs(graph, node, print);
    for (LayoutNode* other : graph.near(print.centre, print.radius)) {
        if (other == &node && node.piece->model().is_rigid)
            continue;
        for (const Footprint& other_print : other->footprints) {
            if (distance(other_print.centre, print.centre) > other_print.radius + print.radius ||
                !NodePart{&node, print.s}.stands() || !NodePart{other, other_print.s}.stands())
                continue;
            std::vector<Overlap> found = overlaps(*node.piece, print, *other->piece, other_print);
            if (!runs_with_s(graph, node, print.s))
                std::ranges::reverse(found);
            for (const Overlap& overlap : found)
                has_cut |= resolve(graph, {&node, overlap.first_s}, {other, overlap.second_s}, overlap.rise);
        }
    }
    return has_cut;
}

/// A map can only be left out whole, and that only while none of it is seen. So all of it is checked at once,
/// when the first of it comes within the horizon.
bool check_map(LayoutGraph& graph, LayoutNode& node) {
    const double beyond = distance(node.piece->centre, graph.viewpoint.eye) - node.piece->radius - graph.horizon;
    if (beyond > hysteresis)
        node.footprints.clear();
    if (beyond > 0)
        return false;
    bool has_cut = false;
    while (node.footprints.size() < node.piece->stretch_count() && !node.standing.empty()) {
        node.footprints.push_back(footprint_of(*node.piece, node.footprints.size()));
        has_cut |= check_footprint(graph, node, node.footprints.back());
    }
    return has_cut;
}

} // namespace

bool check_stretches(LayoutGraph& graph, LayoutNode& node) {
    const Piece& piece = *node.piece;
    const Vec2 eye = graph.viewpoint.eye;
    node.is_in_horizon = comes_within(piece, piece.extent(), eye, graph.horizon);
    if (piece.map())
        return check_map(graph, node);
    const double range =
        graph.horizon + (graph.revision.has_random_stretches() && node.way.is_likely() ? redrawing_range : 0);
    std::erase_if(node.footprints, [&](const Footprint& print) {
        return distance(print.centre, eye) > range + print.radius + hysteresis;
    });
    ROADLOOM_ASSERT(std::ranges::is_sorted(node.footprints, {}, &Footprint::stretch));
    if (node.footprints.size() == piece.stretch_count())
        return false;

    std::vector<std::size_t> stretches = stretches_near(piece, eye, range);
    if (piece.area() && distance(piece.centre, eye) <= range + piece.radius)
        stretches = {0};
    if (entry_s(graph, node) > piece.extent().middle())
        std::ranges::reverse(stretches);

    bool has_cut = false;
    for (const std::size_t stretch : stretches) {
        const auto place = std::ranges::lower_bound(node.footprints, stretch, {}, &Footprint::stretch);
        if ((place != node.footprints.end() && place->stretch == stretch) ||
            !NodePart{&node, piece.stretch(stretch).s}.stands())
            continue;
        has_cut |= check_footprint(graph, node, *node.footprints.insert(place, footprint_of(piece, stretch)));
    }
    return has_cut;
}

} // namespace roadloom
