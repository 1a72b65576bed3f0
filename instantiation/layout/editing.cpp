#include "instantiation/layout/editing.hpp"

#include "instantiation/layout/fixing.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/groups.hpp"
#include "instantiation/layout/ways.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

/// A piece that an edit leaves as it is.
struct Staying {
    Wiring wiring;
    std::vector<std::string> faults; ///< by port
    /// What would have been seen in its place. It stays for as long as that one would be.
    std::shared_ptr<const Piece> stand_in{};
};

/// Works out which pieces an edit leaves as they are, without changing the graph.
class StayingPieces {
public:
    StayingPieces(const LayoutGraph& graph, const Builder& builder, std::span<LayoutNode* const> order,
                  const LayoutEdit& edit, const Revision& next)
        : graph_(graph), builder_(builder), edit_(edit), next_(next) {
        for (LayoutNode* node : order)
            if (node->fixed || is_near(graph, *node, 0))
                keep_with_its_way(*node);
        for (LayoutNode* node : order)
            if (!staying_.contains(node) && staying_.contains(node->way.parent))
                if (auto too_late = seen_at_once(node->way)) {
                    keep_with_its_way(*node);
                    staying_.at(node).stand_in = std::move(too_late);
                }
        for (std::size_t before = 0; std::exchange(before, staying_.size()) != staying_.size();) {
            const std::set<PieceId> groups =
                groups_with(graph, [&](LayoutNode& node) { return staying_.contains(&node); });
            for (LayoutNode* node : order)
                if (groups.contains(node->group))
                    keep_with_its_way(*node);
        }
        for (LayoutNode* node : order)
            if (staying_.contains(node))
                check_ways_on(*node);
    }

    std::map<LayoutNode*, Staying>& staying() { return staying_; }

private:
    void keep_with_its_way(LayoutNode& last) {
        for (LayoutNode* node = &last; node != nullptr && !staying_.contains(node); node = node->way.parent) {
            Staying& staying = staying_[node] = {node->wiring, std::vector<std::string>(node->links.size())};
            if (edit_.network)
                staying.wiring = next_.rewired(*node->piece, node->wiring, graph_.revision, staying.faults);
        }
    }

    /// A piece that the edit could put at the way's port, and that would be seen at once; else null.
    std::shared_ptr<const Piece> seen_at_once(const Way& way) const {
        const Wiring& wiring = staying_.at(way.parent).wiring;
        const std::optional<PortRef> ref = wiring.sockets[way.parent_port].ref;
        const auto force = ref ? edit_.forces.find(*ref) : edit_.forces.end();
        for (const Alternative& alternative :
             described_port(*way.parent->piece, wiring, way.parent_port).alternatives) {
            if (!edit_.network &&
                (force == edit_.forces.end() || force->second.value_or(alternative.to) != alternative.to))
                continue;
            auto piece = builder_.sample_piece(next_, *way.parent, way.parent_port, alternative.to);
            if (graph_.is_seen(*piece, piece->extent(), LayoutGraph::stride)) // the real one may differ a little
                return piece;
        }
        return nullptr;
    }

    void check_ways_on(LayoutNode& node) const {
        const std::vector<std::string>& faults = staying_.at(&node).faults;
        for (std::size_t port = 0; port < faults.size(); ++port)
            if (!faults[port].empty() && node.reaches(port) && !staying_.contains(node.links[port].node) &&
                !way_through(graph_, node, port).behind)
                throw InputError(fmt::format("the road would end at {}: piece {} is fixed and keeps its form, and {}",
                                             node.piece->port_name(port), node.id(), faults[port]));
    }

    const LayoutGraph& graph_;
    const Builder& builder_;
    const LayoutEdit& edit_;
    const Revision& next_;
    std::map<LayoutNode*, Staying> staying_;
};

/// m by which the view must grow to touch a provisional node, to within a few.
double distance_until_near(const LayoutGraph& graph, const LayoutNode& node) {
    Range margin{0, distance(node.piece->centre, graph.viewpoint.eye)};
    while (margin.size() > 2)
        (is_near(graph, node, margin.middle()) ? margin.high : margin.low) = margin.middle();
    return margin.high;
}

} // namespace

void apply_edit(LayoutGraph& graph, Builder& builder, const LayoutEdit& edit, std::uint64_t participant,
                std::vector<LayoutEvent>& events) {
    const std::vector<LayoutNode*> order = find_ways(graph);
    std::optional<Revision> next;
    if (edit.network)
        next.emplace(edit.network, &graph.revision);
    StayingPieces plan(graph, builder, order, edit, next ? *next : graph.revision);

    for (const auto& [node, staying] : plan.staying()) {
        graph.changed |= !std::exchange(node->fixed, true);
        if (staying.stand_in)
            node->stand_ins.push_back(staying.stand_in);
    }
    fix_what_touches(graph, order, participant, events);
    if (next) {
        for (const auto& node : graph.nodes)
            node->kept = node->fixed;
        graph.remove_unkept();
        for (auto& [node, staying] : plan.staying()) {
            ROADLOOM_ASSERT(node->fixed && staying.wiring.number == node->wiring.number);
            node->wiring = std::move(staying.wiring);
            for (Link& link : node->links)
                if (!link.final)
                    link.choice.reset(); // it counted among the old alternatives
        }
        builder.revise(graph, *next);
        graph.set_revision(std::move(*next));
    }
    for (const auto& [port, to] : edit.forces)
        builder.force(port, to);
}

std::vector<ComingChoice> coming_choices(const LayoutGraph& graph, std::uint64_t participant) {
    std::vector<ComingChoice> choices;
    for (const auto& node : graph.nodes) {
        const Way& way = node->way;
        if (way.parent == nullptr || way.behind)
            continue;
        const Link& link = way.parent->links[way.parent_port];
        const Port& described = way.parent->described(way.parent_port);
        if (link.node != node.get() || !link.choice || (link.final ? link.reason.empty() : !offers_choice(described)))
            continue;
        ComingChoice& choice = choices.emplace_back(ComingChoice{
            way.parent->id(), way.parent->piece->port_name(way.parent_port), node->piece->port_name(link.port),
            link.final ? link.reason : reason_for(described, *link.choice, participant)});
        for (const Alternative& alternative : described.alternatives)
            if (std::string name = graph.revision.network().name_of(alternative.to);
                std::ranges::count(choice.alternatives, name) == 0)
                choice.alternatives.push_back(std::move(name));
        choice.distance = way.distance;
        choice.is_forced = link.choice->force != 0;
        if (!link.final)
            choice.final_in = distance_until_near(graph, *node);
    }
    std::ranges::stable_sort(choices, {}, &ComingChoice::distance);
    return choices;
}

} // namespace roadloom
