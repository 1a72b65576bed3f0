#include "instantiation/layout/layout_graph.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/pieces/stations.hpp"

#include <utility>

namespace roadloom {

bool LayoutNode::reaches(std::size_t port) const {
    return gaps.empty() || meets(standing, {piece->port_s(port), piece->port_s(port)});
}

void LayoutNode::apply_gaps() {
    standing = {piece->extent()};
    for (const Gap& gap : gaps)
        standing = without(standing, gap.s);
}

bool NodePart::stands() const {
    return std::ranges::any_of(node->standing, [&](Range range) { return range.low < s.high && s.low < range.high; });
}

LayoutGraph::LayoutGraph(double view_radius, Revision first)
    : revision(std::move(first)), visibility(view_radius), reach(revision.placer().greatest_reach()),
      horizon(horizon_for(view_radius, reach)) {}

LayoutGraph::LayoutGraph(const LayoutGraph& other)
    : revision(other.revision), boxes(other.boxes), heights(other.heights), viewpoint(other.viewpoint),
      came_by(other.came_by), visibility(other.visibility), reach(other.reach), horizon(other.horizon),
      starting(other.starting), changed(other.changed) {
    nodes.reserve(other.nodes.size());
    for (const auto& node : other.nodes)
        nodes.push_back(std::make_unique<LayoutNode>(*node));
    const auto own = [&](const LayoutNode* node) { return node != nullptr ? find(node->id()) : nullptr; };
    for (const auto& node : nodes) {
        node->way.parent = own(node->way.parent);
        for (Link& link : node->links)
            link.node = own(link.node);
    }
}

void LayoutGraph::set_revision(Revision next) {
    revision = std::move(next);
    reach = std::max(reach, revision.placer().greatest_reach()); // earlier pieces still stand
    horizon = horizon_for(visibility, reach);
    for (const auto& node : nodes)
        node->exits = {};
}

LayoutNode& LayoutGraph::add(std::shared_ptr<const Piece> piece, Key chain) {
    ROADLOOM_ASSERT(nodes.empty() || nodes.back()->id() < piece->id);
    ROADLOOM_ASSERT(piece->reach <= reach + 1e-6);
    LayoutNode& node = *nodes.emplace_back(std::make_unique<LayoutNode>());
    node.piece = std::move(piece);
    node.wiring = revision.wiring_of(*node.piece);
    node.chain = chain;
    node.links.resize(node.piece->ports.size());
    node.trails.resize(node.piece->ports.size());
    node.apply_gaps();
    boxes.insert(Box::at(node.piece->centre).widened(node.piece->radius), node.id());
    changed = true;
    return node;
}

LayoutNode* LayoutGraph::find(PieceId id) const {
    const auto found = std::ranges::lower_bound(nodes, id, {}, [](const auto& node) { return node->id(); });
    return found != nodes.end() && (*found)->id() == id ? found->get() : nullptr;
}

std::vector<LayoutNode*> LayoutGraph::near(Vec2 centre, double radius) const {
    thread_local std::vector<PieceId> ids;
    boxes.find(Box::at(centre).widened(radius + 1e-3), ids);
    std::ranges::sort(ids);
    std::vector<LayoutNode*> found;
    for (const PieceId id : ids)
        if (LayoutNode* node = find(id); distance(node->piece->centre, centre) <= node->piece->radius + radius)
            found.push_back(node);
    return found;
}

void LayoutGraph::remove_unkept() {
    ROADLOOM_ASSERT(root().kept);
    for (const auto& node : nodes) {
        if (!node->kept) {
            for (std::size_t port = 0; port < node->links.size(); ++port)
                unlink(*node, port);
            boxes.remove(Box::at(node->piece->centre).widened(node->piece->radius), node->id());
        } else if (node->way.parent != nullptr && !node->way.parent->kept) {
            node->way.parent = nullptr;
        }
    }
    if (std::erase_if(nodes, [](const auto& node) { return !node->kept; }) == 0)
        return;
    changed = true;
    heights = {HUGE_VAL, -HUGE_VAL};
    for (const auto& node : nodes)
        for (const Footprint& print : node->footprints)
            heights = heights.including(print.z);
}

void LayoutGraph::link(LayoutNode& from, std::size_t from_port, LayoutNode& to, std::size_t to_port) {
    ROADLOOM_ASSERT(from.links[from_port].node == nullptr && to.links[to_port].node == nullptr);
    ROADLOOM_ASSERT(face_each_other(from.piece->ports[from_port], to.piece->ports[to_port]));
    from.links[from_port] = {&to, to_port, true};
    to.links[to_port] = {&from, from_port, false};
    changed = true;
}

void LayoutGraph::unlink(LayoutNode& node, std::size_t port) {
    const Link link = std::exchange(node.links[port], {});
    if (link.node == nullptr)
        return;
    link.node->links[link.port] = {};
    changed = true;
}

void LayoutGraph::check_invariants() const {
    if (!assertions_are_on)
        return;
    ROADLOOM_ASSERT(std::ranges::is_sorted(nodes, {}, &LayoutNode::id) && find(viewpoint.piece) != nullptr);
    for (const auto& node : nodes) {
        ROADLOOM_ASSERT(node->wiring.sockets.size() == node->links.size());
        ROADLOOM_ASSERT(node->shown == node->standing);
        for (const Link& link : node->links) {
            if (link.node == nullptr)
                continue;
            const Link& back = link.node->links[link.port];
            ROADLOOM_ASSERT(back.node == node.get() && &node->links[back.port] == &link);
            ROADLOOM_ASSERT(back.chosen_here != link.chosen_here);
            ROADLOOM_ASSERT(back.final == link.final && (node->fixed || !link.final));
        }
    }
}

bool LayoutGraph::touches(const Piece& piece, Range s, double margin) const {
    return sight().sees(piece, s, piece.reach + leeway + margin);
}

bool LayoutGraph::is_seen(const Piece& piece, Range s, double margin) const {
    // A cut reshapes the whole chord that it falls in.
    return !starting && touches(piece, s.widened(longest_chord), margin);
}

bool LayoutGraph::is_missed(const NodePart& part) const {
    return std::ranges::any_of(part.node->shown, [&](Range shown) {
        const Range s = shown.within(part.s);
        return s.size() > 0 && is_seen(*part.node->piece, s);
    });
}

} // namespace roadloom
