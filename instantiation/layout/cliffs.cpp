#include "instantiation/layout/cliffs.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

// The land between two roads is level with each, and has all its rise in the middle third, hills on top. So roads that
// meet by chance may differ only by a step and a gentle mean slope. Raising a limit on the rise or the slope
// lets cliffs through, and lowering it closes more roads.
constexpr double harmless_rise = 40;  // m
constexpr double gentle_slope = 0.15; // beyond that
constexpr double shared_land = 1500;  // m between roads, beyond which the far ground takes up the rise

// A wide landscape that reaches a narrow one takes over abruptly, where the narrow one's reach ends.
constexpr double abrupt_rise = 65;       // m
constexpr double rise_per_reach = 0.2;   // of the narrower
constexpr double fading = 100;           // m by which the two reaches must overlap for all of that
constexpr double far_ground_share = 0.3; // of the rise, that is left to take up where they only touch

// A mountain pass is steeper, as its author meant it to be. It is one road that is short, or keeps climbing.
constexpr double longest_hairpin = 3000; // m along the road
constexpr double straight_through = 0.5; // rad that it may turn off at junctions
constexpr double steady_climb = 0.03;    // its mean gradient
constexpr double steepest_land = 1.1;    // the mean slope that is too much even there, above a bridge's height

constexpr double hillside = 2.5; // m of road that are left out for each m of height

/// m by which roads that meet by chance may differ in height.
double allowed_rise(const Piece& first, const Piece& second, double apart) {
    const double usual = apart < shared_land ? harmless_rise + gentle_slope * apart : HUGE_VAL;
    const auto [narrow, wide] = std::minmax(first.reach, second.reach);
    const double between = apart - (first.area() ? first.radius : 0) - (second.area() ? second.radius : 0);
    const double overlap = narrow + wide - between;
    if (overlap <= 0)
        return usual;
    // Where they overlap by less, the wide one has partly faded into the far ground, which lies between the two.
    const double taken_over = overlap >= fading ? 1 : std::lerp(far_ground_share, 1.0, smoothstep(overlap / fading));
    return std::min(usual, std::max(abrupt_rise, rise_per_reach * narrow) / taken_over);
}

/// m along the way from the driver.
double way_to(const LayoutGraph& graph, const NodePart& part) {
    return part.node->way.distance + std::abs(part.s.middle() - entry_s(graph, *part.node));
}

/// Whether one way leads from the first, behind the driver, to the second, ahead of them.
bool leads_past_driver(const Way& first, const Way& second) {
    return first.behind && first.parent != nullptr && !first.feeds && first.chance >= Way::likely && second.is_likely();
}

bool is_mountain_pass(const LayoutGraph& graph, const NodePart& first, const NodePart& second, double rise) {
    const bool is_to_one_side = is_on_way_to(*first.node, *second.node) || is_on_way_to(*second.node, *first.node);
    if (!is_to_one_side && !leads_past_driver(first.node->way, second.node->way) &&
        !leads_past_driver(second.node->way, first.node->way))
        return false;
    const double sign = is_to_one_side ? -1 : 1;
    if (std::abs(first.node->way.turning + sign * second.node->way.turning) > straight_through)
        return false;
    const double along = std::abs(way_to(graph, first) + sign * way_to(graph, second));
    return along < longest_hairpin || std::abs(rise) > steady_climb * along;
}

/// Ends a road where the land between it and the other can be a hillside. Returns whether that could be done unseen.
bool end_short_of(LayoutGraph& graph, const NodePart& loser, const NodePart& winner, double rise) {
    for (const double room : {hillside * std::abs(rise), 0.0}) {
        const NodePart wider{loser.node, loser.s.widened(room).within(loser.node->piece->extent())};
        if (!must_stay(graph, wider)) {
            cut(graph, wider, winner, rise);
            return true;
        }
    }
    return false;
}

/// `rise` is the first's height above the second. Returns whether a road was cut.
bool resolve_cliff(LayoutGraph& graph, NodePart first, NodePart second, double rise) {
    if (!gives_way(graph, first, second)) {
        std::swap(first, second);
        rise = -rise;
    }
    const bool may_be_driven = is_reachable(graph, *first.node, first.s.middle()) && !first.node->way.is_remote();
    if (may_be_driven && (rise > 0 ? first : second).node->piece->course() &&
        (rise > 0 ? bridge_over(graph, first, second, rise) : bridge_over(graph, second, first, -rise)))
        return false;
    return end_short_of(graph, first, second, rise);
}

} // namespace

bool avoid_cliffs(LayoutGraph& graph, LayoutNode& node, const Footprint& print) {
    graph.heights = graph.heights.including(print.z);
    const double most_rise = std::max(graph.heights.high - print.z, print.z - graph.heights.low);
    if (most_rise <= harmless_rise)
        return false;
    const double radius = std::max({std::min((most_rise - harmless_rise) / gentle_slope, shared_land),
                                    std::min(most_rise / steepest_land, graph.horizon),
                                    most_rise > abrupt_rise ? node.piece->reach + graph.reach : 0});
    bool has_cut = false;
    for (LayoutNode* other : graph.near(print.centre, radius)) {
        if (other == &node && node.piece->map())
            continue;
        for (const Footprint& other_print : other->footprints) {
            const double rise = print.z - other_print.z;
            if (std::abs(rise) <= harmless_rise)
                continue;
            const double apart = distance(print.centre, other_print.centre);
            const bool is_sheer = std::abs(rise) > std::max(highest_bridge, steepest_land * apart);
            const bool is_steep = std::abs(rise) > allowed_rise(*node.piece, *other->piece, apart);
            const NodePart own{&node, print.s};
            const NodePart rival{other, other_print.s};
            if ((is_sheer || is_steep) && own.stands() && rival.stands() &&
                (is_sheer || !is_mountain_pass(graph, own, rival, rise)))
                has_cut |= resolve_cliff(graph, own, rival, rise);
        }
    }
    return has_cut;
}

} // namespace roadloom
