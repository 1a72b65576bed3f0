#include "instantiation/layout/ways.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/groups.hpp"
#include "scenario/model/exits.hpp"

#include <queue>

namespace roadloom {
namespace {

constexpr double straight_on = 0.3; // rad up to which an exit counts as straight on; more includes ramps
constexpr double straight_odds = 2; // against a turn; Way::likely and Way::remote go by it

/// rad. A ramp that leaves parallel to the main road turns off too.
double turning_between(const PortPose& entry, const PortPose& exit) {
    const Vec2 across = exit.position.plan() - entry.position.plan();
    const double sideways = std::abs(cross(direction(entry.heading), across)) / std::max(norm(across), 1.0);
    return std::max(std::abs(wrap_angle(exit.heading - entry.heading - pi)), sideways);
}

/// Only exits that lead somewhere share the chance.
std::vector<double> exit_chances(const LayoutNode& node, std::size_t entry) {
    const Piece& piece = *node.piece;
    std::vector<double> odds(piece.ports.size(), entry == no_port ? 1 : 0);
    if (entry != no_port) {
        std::pair<double, std::size_t> straightest{straight_on, no_port};
        for (const std::size_t exit : exits_of(piece.node(), entry)) {
            odds[exit] = 1;
            straightest = std::min(straightest, {turning_between(piece.ports[entry], piece.ports[exit]), exit});
        }
        if (straightest.second != no_port)
            odds[straightest.second] = straight_odds;
    }
    double sum = 0;
    for (std::size_t port = 0; port < odds.size(); ++port)
        sum += port != entry && !node.described(port).alternatives.empty() ? odds[port] : 0;
    for (double& each : odds)
        each /= std::max({sum, each, 1.0});
    return odds;
}

double exit_chance(LayoutNode& node, std::size_t entry, std::size_t exit) {
    if (node.exits.by_port.empty() || node.exits.entry != entry)
        node.exits = {entry, exit_chances(node, entry)};
    return node.exits.by_port[exit];
}

bool is_root(const LayoutGraph& graph, const LayoutNode& node) {
    return node.id() == graph.viewpoint.piece;
}

/// Dijkstra's search from one node, over the nodes that are not reached yet.
void spread_from(const LayoutGraph& graph, LayoutNode& start, const Way& its_way, std::vector<LayoutNode*>& order) {
    struct Arrival {
        Way way;
        LayoutNode* node = nullptr;

        auto rank() const { return std::tuple(way.distance, way.behind, node->id(), way.entry); }
        bool operator<(const Arrival& other) const { return rank() > other.rank(); }
    };
    std::priority_queue<Arrival> queue;
    queue.push({its_way, &start});
    while (!queue.empty()) {
        const auto [way, node] = queue.top();
        queue.pop();
        if (node->reached)
            continue;
        ROADLOOM_ASSERT(way.parent == nullptr || (way.parent->reached && way.depth == way.parent->way.depth + 1));
        node->reached = true;
        node->way = way;
        order.push_back(node);
        for (std::size_t port = 0; port < node->links.size(); ++port) {
            const Link& link = node->links[port];
            if (link.node == nullptr || link.node->reached)
                continue;
            Way onward = way_through(graph, *node, port);
            onward.entry = link.port;
            queue.push({onward, link.node});
        }
    }
}

/// Whether the first lies beyond the second, or beyond a later port of the piece where their ways part.
bool comes_later(const LayoutNode* first, const LayoutNode* second) {
    const LayoutNode* const original = first;
    while (first != second) {
        if (first->way.parent == second->way.parent && first->way.parent != nullptr)
            return first->way.parent_port > second->way.parent_port;
        const LayoutNode*& deeper = first->way.depth >= second->way.depth ? first : second;
        if (deeper->way.parent == nullptr)
            return first->id() > second->id();
        deeper = deeper->way.parent;
    }
    return first != original;
}

} // namespace

std::vector<LayoutNode*> find_ways(LayoutGraph& graph) {
    for (const auto& node : graph.nodes)
        node->reached = false;
    std::vector<LayoutNode*> order;
    order.reserve(graph.nodes.size());
    spread_from(graph, graph.root(), {}, order);
    for (const auto& node : graph.nodes)
        if (!node->reached && node->fixed)
            spread_from(graph, *node, {.behind = true, .feeds = node->group != 0}, order);
    // What is tied to a group comes with it, and may lead to other groups.
    for (std::size_t before = 0; before != order.size();) {
        before = order.size();
        const std::set<PieceId> groups = groups_with(graph, &LayoutNode::reached);
        for (const auto& node : graph.nodes)
            if (!node->reached && groups.contains(node->group) && !node->piece->node().ties.empty())
                spread_from(graph, *node, {.behind = true, .feeds = true}, order);
    }
    return order;
}

double entry_s(const LayoutGraph& graph, const LayoutNode& node) {
    if (is_root(graph, node) && node.piece->course())
        return graph.viewpoint.s;
    return node.way.entry == no_port ? 0 : node.piece->port_s(node.way.entry);
}

bool is_behind(const LayoutGraph& graph, const LayoutNode& node, double s) {
    if (!is_root(graph, node) || !node.piece->course())
        return node.way.behind;
    const double road_heading = road_point(*node.piece, 0, graph.viewpoint.s, 0).heading;
    const bool drives_with_s = std::cos(graph.viewpoint.heading - road_heading) >= 0;
    return s == graph.viewpoint.s ? (s == 0) == drives_with_s : (s > graph.viewpoint.s) != drives_with_s;
}

Way way_through(const LayoutGraph& graph, LayoutNode& node, std::size_t port) {
    const Piece& piece = *node.piece;
    Way way = node.way;
    way.parent = &node;
    way.parent_port = port;
    ++way.depth;

    double length = 0;
    if (piece.course()) {
        const double from = entry_s(graph, node);
        const double to = piece.port_s(port);
        length = std::abs(to - from);
        way.behind = is_behind(graph, node, to) || !covers(node.standing, {std::min(from, to), std::max(from, to)});
    } else if (node.way.entry != no_port) {
        const PortPose& entry = piece.ports[node.way.entry];
        length = distance(piece.ports[port].position.plan(), entry.position.plan());
        way.turning += turning_between(entry, piece.ports[port]);
    } else {
        length = distance(piece.ports[port].position.plan(), graph.viewpoint.eye);
        way.turning += std::abs(wrap_angle(piece.ports[port].heading - graph.viewpoint.heading));
        way.behind = way.behind || port == graph.came_by;
    }
    if (!piece.course()) {
        const std::size_t entry = is_root(graph, node) ? graph.came_by : node.way.entry;
        if (const double chance = exit_chance(node, entry, port); chance > 0)
            way.chance *= chance;
        else if (!way.behind)
            way.behind = way.feeds = true;
    }
    ROADLOOM_ASSERT(length >= 0 && way.chance >= 0 && way.chance <= node.way.chance);
    way.distance += length;
    way.lead = node.is_in_horizon ? 0 : way.lead + length;
    return way;
}

bool is_reachable(const LayoutGraph& graph, const LayoutNode& node, double s) {
    if (is_behind(graph, node, s))
        return false;
    const double from = entry_s(graph, node);
    return !node.piece->course() || from == s || covers(node.standing, {std::min(from, s), std::max(from, s)});
}

bool is_on_way_to(const LayoutNode& node, const LayoutNode& last) {
    const LayoutNode* each = &last;
    while (each != nullptr && each->way.depth > node.way.depth)
        each = each->way.parent;
    return each == &node;
}

bool has_weaker_claim(const LayoutGraph& graph, const LayoutNode& first, double first_s, const LayoutNode& second,
                      double second_s) {
    if (const bool reachable = is_reachable(graph, first, first_s); reachable != is_reachable(graph, second, second_s))
        return !reachable;
    if (&first == &second)
        return std::abs(first_s - entry_s(graph, first)) > std::abs(second_s - entry_s(graph, first));
    if (std::abs(first.way.chance / second.way.chance - 1) > 1e-6)
        return first.way.chance < second.way.chance;
    if (std::abs(first.way.turning - second.way.turning) > 1e-3)
        return first.way.turning > second.way.turning;
    return comes_later(&first, &second);
}

std::vector<PiecePort> find_closed_exits(const LayoutGraph& graph, std::span<LayoutNode* const> order) {
    std::vector<PiecePort> closed;
    for (auto each = order.rbegin(); each != order.rend(); ++each) {
        LayoutNode& node = **each;
        if (node.way.behind)
            continue;
        bool is_open = false;
        bool is_closed = !node.gaps.empty();
        for (std::size_t port = 0; port < node.links.size() && !node.standing.empty(); ++port) {
            const Link& link = node.links[port];
            const bool is_unconnected = link.node == nullptr && node.described(port).alternatives.empty();
            if (port == node.way.entry || (is_unconnected && !node.piece->course()) ||
                way_through(graph, node, port).behind)
                continue;
            // A link that closes a loop leads on, and so does a port at which nothing is laid yet.
            const bool ends = link.node != nullptr && link.node->way.parent == &node &&
                              link.node->way.entry == link.port && !link.node->leads_on;
            (ends ? is_closed : is_open) = true;
            if (ends && !node.piece->course())
                closed.push_back({node.id(), port});
        }
        node.leads_on = is_open || !is_closed;
    }
    std::ranges::sort(closed);
    return closed;
}

} // namespace roadloom
