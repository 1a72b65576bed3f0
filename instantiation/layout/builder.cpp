#include "instantiation/layout/builder.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/groups.hpp"
#include "instantiation/layout/ways.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/model/limits.hpp"

namespace roadloom {
namespace {

bool leads_to(const Link& link, PortRef to) {
    return link.node->wiring.sockets[link.port].ref == to;
}

/// How often a scenario's node lies on the way from the driver to the node's far side.
double times_on_way(const LayoutGraph& graph, const LayoutNode& last, std::size_t node_index) {
    const Group* group = graph.revision.network().nodes[node_index].group();
    const auto enters_group = [&](const LayoutNode& node) {
        return group != nullptr && node.way.entry != no_port &&
               std::ranges::count(group->ports, node.wiring.sockets[node.way.entry].ref) > 0;
    };
    double times = 0;
    for (const LayoutNode* node = &last; node != nullptr && node->id() != graph.viewpoint.piece;
         node = node->way.parent)
        times += node->wiring.node == node_index || enters_group(*node) ? 1 : 0;
    return times;
}

/// Whether the way ends with a row of pieces that reading a scenario would refuse. A formula can shrink a course later.
bool ends_in_short_row(const Way& way) {
    const LayoutNode* first = way.parent;
    for (std::size_t count = 1; first->way.parent != nullptr; ++count, first = first->way.parent) {
        if (way.distance - first->way.distance > 0.99 * limits::shortest_row)
            return false;
        if (count == limits::pieces_in_a_row)
            return true;
    }
    return false;
}

TrialSlot trial_readout(const Design& design, TrialReadout which, const OperandValues& values) {
    return static_cast<TrialSlot>(values({Operand::Kind::variable, design.readout(which)}));
}

TrialSlot latest_trial(const Design& design, const OperandValues& values) {
    if (!design.readouts)
        return 0;
    return trial_readout(design, TrialReadout::number, values) *
           (trial_readout(design, TrialReadout::practice, values) != 0 ? -1 : 1);
}

Key chain_after(const Revision& revision, const LayoutNode& node, std::size_t port, PortRef to) {
    return node.chain.with(port)
        .with(revision.number_of(to.node))
        .with(to.port)
        .with(node.counts.at(node.stable_ref(port)));
}

/// Hands the sequences on along a link. A forced choice takes no turn of one.
void pass_on_counts(const LayoutNode& node, std::size_t port) {
    const Link& link = node.links[port];
    link.node->counts.catch_up(node.counts);
    if (link.choice && link.choice->force == 0 && node.described(port).choose != Choose::first)
        link.node->counts.advance(node.stable_ref(port), link.choice->position + 1);
}

std::optional<Neighbour> port_facing(const LayoutGraph& graph, const PortPose& pose, const Port& port) {
    std::optional<Neighbour> found;
    for (const LayoutNode* node : graph.near(pose.position.plan(), 1)) {
        const Piece& piece = *node->piece;
        for (std::size_t other = 0; other < piece.ports.size(); ++other) {
            if (!face_each_other(piece.ports[other], pose) ||
                !same_strips(port.cross_section, piece.node().ports[other].cross_section.reversed()))
                continue;
            if (node->reaches(other))
                return Neighbour{&piece, other};
            found = Neighbour{&piece, other};
        }
    }
    return found;
}

} // namespace

std::shared_ptr<const Piece> Builder::sample_piece(const Revision& revision, const LayoutNode& node, std::size_t port,
                                                   PortRef to, std::vector<double> readings) const {
    const Key chain = chain_after(revision, node, port, to);
    return revision.placer().after({node.piece.get(), port},
                                   {0, to, draws_.road_key(chain), chain, std::move(readings)}, nullptr);
}

bool Builder::redraw(LayoutGraph& graph, LayoutNode& node) {
    LayoutNode* parent = node.way.parent;
    const std::size_t port = node.way.parent_port;
    // A road that the driver retraces has no choice, and keeps the bends that they know.
    if (parent == nullptr || !parent->links[port].choice)
        return false;
    ROADLOOM_ASSERT(!node.fixed);
    const PortRef entry{node.piece->node_index, node.way.entry};
    const auto is_hidden = [&](Key road_key) {
        const auto piece = graph.revision.placer().after(
            {parent->piece.get(), port}, {0, entry, road_key, node.chain, node.piece->readings}, nullptr);
        return !graph.is_seen(*piece, piece->extent());
    };
    if (!draws_.advance(node.chain, is_hidden))
        return false;
    graph.unlink(*parent, port);
    return true;
}

/// The trial whose levels hold for a piece with that role that follows `last`.
TrialSlot Builder::trial_after(const LayoutGraph& graph, const LayoutNode& last, TrialRole next,
                               const OperandValues& values) const {
    const Design& design = graph.revision.network().design;
    if (!design.readouts)
        return 0;
    std::vector<const Piece*> trials; // furthest first
    for (const LayoutNode* node = &last; node != nullptr && node->id() != graph.viewpoint.piece;
         node = node->way.parent)
        if (node->piece->node().trial_from(node->way.entry) == TrialRole::begins)
            trials.push_back(node->piece.get());
    TrialCursor cursor(*plan_, latest_trial(design, values), trial_readout(design, TrialReadout::next, values));
    for (auto piece = trials.rbegin(); piece != trials.rend(); ++piece)
        cursor.take(bound_trial(**piece));
    return cursor.slot_for(next);
}

double Builder::value_in_trial(const Network& network, TrialSlot trial, Operand operand,
                               const OperandValues& values) const {
    const auto level =
        operand.kind == Operand::Kind::variable ? plan_->value(network.design, operand.index, trial) : std::nullopt;
    return level ? *level : values(operand);
}

std::vector<double> Builder::readings_for(const Network& network, const Node& described, TrialSlot trial,
                                          const OperandValues& values) {
    const OperandValues in_trial = [&](Operand operand) { return value_in_trial(network, trial, operand, values); };
    std::vector<double> readings;
    readings.reserve(described.parameters.size());
    for (const NodeParameter& parameter : described.parameters)
        readings.push_back(unclamped_reading(parameter.number, evaluator_, in_trial));
    return readings;
}

/// Whether the provisional piece at a port has read other values than hold now, and could be replaced unseen.
bool Builder::is_outdated(const LayoutGraph& graph, const LayoutNode& node, std::size_t port,
                          const OperandValues& values) {
    const Link& link = node.links[port];
    const Piece& laid = *link.node->piece;
    if (link.node->fixed || !link.choice || (laid.readings.empty() && !laid.node().hangs_on_trial))
        return false;
    const TrialRole role = laid.node().trial_from(link.port);
    const TrialSlot trial = trial_after(graph, node, role, values);
    std::vector<double> readings = readings_for(*laid.network, laid.node(), trial, values);
    if (readings == laid.readings && (role != TrialRole::begins || bound_trial(laid).value_or(trial) == trial))
        return false;
    const auto piece = sample_piece(graph.revision, node, port, {laid.node_index, link.port}, std::move(readings));
    return !graph.is_seen(*piece, piece->extent());
}

LayoutNode& Builder::lay_first(LayoutGraph& graph, std::size_t node_index, const OperandValues& values) {
    const Network& network = graph.revision.network();
    const Key chain = seed_.with("start");
    const TrialSlot trial = latest_trial(network.design, values);
    LayoutNode& node =
        graph.add(graph.revision.placer().first({++last_id_,
                                                 {node_index},
                                                 draws_.road_key(chain),
                                                 chain,
                                                 readings_for(network, network.nodes[node_index], trial, values),
                                                 trial}),
                  chain);
    node.fixed = true;
    node.group = network.nodes[node_index].groups.empty() ? 0 : node.id();
    return node;
}

std::optional<Builder::Decision> Builder::decide(const LayoutGraph& graph, const LayoutNode& node, std::size_t port,
                                                 const OperandValues& values) {
    if (const auto step = trail_.find(node.trails[port]);
        step && step->entry && (!is_revised_ || fits({node.piece.get(), port}, graph.revision.network(), *step->entry)))
        return Decision{*step->entry, std::nullopt, step};
    const Port& described = node.described(port);
    if (const auto forced = forced_choice(node, port))
        return Decision{described.alternatives[forced->alternative].to, forced, std::nullopt};

    const Network& network = graph.revision.network();
    const auto holds = [&](const Alternative& alternative) {
        const TrialSlot trial =
            trial_after(graph, node, network.nodes[alternative.to.node].trial_from(alternative.to.port), values);
        return evaluator_.holds(*alternative.when, [&](Operand operand) {
            if (operand.kind != Operand::Kind::before)
                return value_in_trial(network, trial, operand, values);
            return values({Operand::Kind::visits, operand.index}) + times_on_way(graph, node, operand.index);
        });
    };
    const auto choice = choose(described, node.stable_ref(port),
                               {seed_, node.chain, participant_, node.counts.at(node.stable_ref(port)), holds});
    if (!choice)
        return std::nullopt;
    ROADLOOM_ASSERT(choice->alternative < described.alternatives.size());
    return Decision{described.alternatives[choice->alternative].to, choice, std::nullopt};
}

std::optional<Choice> Builder::forced_choice(const LayoutNode& node, std::size_t port) const {
    const std::optional<PortRef> ref = node.wiring.sockets[port].ref;
    const auto found = ref ? forces_.find(*ref) : forces_.end();
    if (found == forces_.end())
        return std::nullopt;
    const Force& force = found->second;
    for (const LayoutNode* later = &node; later->way.parent != nullptr; later = later->way.parent)
        if (const auto& earlier = later->way.parent->links[later->way.parent_port].choice;
            earlier && earlier->force == force.number)
            return std::nullopt;
    const std::vector<Alternative>& alternatives = node.described(port).alternatives;
    const auto wanted = std::ranges::find(alternatives, force.to, &Alternative::to);
    if (wanted == alternatives.end())
        return std::nullopt;
    return Choice{static_cast<std::size_t>(wanted - alternatives.begin()), 0, force.number};
}

bool Builder::reconsider(LayoutGraph& graph, LayoutNode& node, const OperandValues& values) {
    bool has_unlinked = false;
    for (std::size_t port = 0; port < node.links.size(); ++port) {
        Link& link = node.links[port];
        if (link.node == nullptr || port == node.way.entry)
            continue;
        Link& back = link.node->links[link.port];
        const bool leads_on = link.node->way.parent == &node && link.node->way.entry == link.port;
        const bool is_ahead = !way_through(graph, node, port).behind;
        // A loop may have been closed from its other side. Ahead of the driver, this side's choice counts.
        const bool takes_over = leads_on || (is_ahead && way_through(graph, *link.node, link.port).behind);
        if (!link.final && (link.chosen_here ? is_revised_ || offers_choice(node.described(port)) : takes_over)) {
            const auto decision = decide(graph, node, port, values);
            if (decision && leads_to(link, decision->to)) {
                link.chosen_here = true;
                link.choice = decision->choice;
                back = {&node, port};
            } else {
                graph.unlink(node, port);
                has_unlinked = true;
                continue;
            }
        }
        if (leads_on && is_outdated(graph, node, port, values)) {
            ROADLOOM_ASSERT(!link.final);
            graph.unlink(node, port);
            has_unlinked = true;
        } else if (leads_on && is_ahead)
            pass_on_counts(node, port);
    }
    return has_unlinked;
}

/// The piece of the wanted node that stands exactly where a new one would, if its port is free to be joined.
LayoutNode* Builder::standing_there(LayoutGraph& graph, LayoutNode& node, std::size_t port, PortRef to,
                                    const OperandValues& values) {
    for (LayoutNode* other : graph.near(node.piece->ports[port].position.plan(), 1)) {
        if (to.port >= other->links.size() || other->wiring.sockets[to.port].ref != to || !other->reaches(to.port) ||
            !face_each_other(other->piece->ports[to.port], node.piece->ports[port]) ||
            !slopes_agree({other->piece.get(), to.port}, {node.piece.get(), port}))
            continue;
        const Link& taken = other->links[to.port];
        if (taken.node != nullptr && taken.node->reaches(taken.port))
            continue;
        if (offers_choice(other->described(to.port)) && !way_through(graph, *other, to.port).behind) {
            const auto its_own = decide(graph, *other, to.port, values);
            if (!its_own || its_own->to != node.wiring.sockets[port].ref)
                continue;
        }
        return other;
    }
    return nullptr;
}

LayoutNode* Builder::extend(LayoutGraph& graph, const Way& way, const OperandValues& values) {
    LayoutNode& node = *way.parent;
    const std::size_t port = way.parent_port;
    const auto decision = decide(graph, node, port, values);
    if (!decision)
        return nullptr;

    if (LayoutNode* other = standing_there(graph, node, port, decision->to, values)) {
        const double reach = std::min(node.piece->reach, other->piece->reach) + LayoutGraph::leeway;
        const double width = node.piece->node().ports[port].cross_section.width(Side::left) +
                             node.piece->node().ports[port].cross_section.width(Side::right);
        if (graph.starting || graph.sight().depth(node.piece->ports[port].position.plan()) > reach + width) {
            graph.unlink(*other, decision->to.port);
            graph.link(node, port, *other, decision->to.port);
            node.links[port].choice = decision->choice;
        }
        return nullptr;
    }
    // Its fellow is there, but closed. A second one would begin the whole group anew, in the same place.
    if (completes_group(graph, node, port) && fellow_member(graph, node, decision->to.node) != nullptr)
        return nullptr;
    // An end that was shaped to a banked course, which has gone since, cannot meet an area or a map.
    if (!can_meet({node.piece.get(), port}, graph.revision.network().nodes[decision->to.node], decision->to.port))
        return nullptr;
    return graph.nodes.size() < most_pieces && !ends_in_short_row(way) ? &lay(graph, way, *decision, values) : nullptr;
}

LayoutNode& Builder::lay(LayoutGraph& graph, const Way& way, const Decision& decision, const OperandValues& values) {
    LayoutNode& parent = *way.parent;
    const std::size_t port = way.parent_port;
    ROADLOOM_ASSERT(graph.nodes.size() < most_pieces);
    const PieceId id = ++last_id_;
    // A retraced road takes the same course, so it fits where it lay, through a new landscape.
    const Key chain =
        decision.retraced ? decision.retraced->chain : chain_after(graph.revision, parent, port, decision.to);
    const Network& network = graph.revision.network();
    const Node& described = network.nodes[decision.to.node];
    const TrialSlot trial = trial_after(graph, parent, described.trial_from(decision.to.port), values);
    PieceOrder order{id,
                     decision.to,
                     draws_.road_key(chain),
                     decision.retraced ? chain.with(id) : chain,
                     readings_for(network, described, trial, values),
                     decision.retraced ? 0 : trial};
    if (decision.retraced && decision.retraced->readings.size() == order.readings.size())
        for (std::size_t index = 0; index < order.readings.size(); ++index)
            if (const Parameter& number = described.parameters[index].number; number.formula)
                order.readings[index] = decision.retraced->readings[index];
    const auto facing = [&](const PortPose& pose, const Port& its) { return port_facing(graph, pose, its); };

    const bool joins_group = parent.described(port).is_inner && parent.group != 0 &&
                             fellow_member(graph, parent, decision.to.node) == nullptr;
    LayoutNode& node = graph.add(graph.revision.placer().after({parent.piece.get(), port}, order, facing), chain);
    node.group = joins_group ? parent.group : described.groups.empty() ? 0 : id;
    node.way = way;
    node.way.entry = decision.to.port;
    node.reached = true;
    graph.link(parent, port, node, decision.to.port);
    parent.links[port].choice = decision.choice;
    pass_on_counts(parent, port);
    if (decision.retraced && decision.retraced->onward_port < node.trails.size())
        node.trails[decision.retraced->onward_port] = decision.retraced->onward;
    else if (!decision.retraced && has_conditions(parent.described(port)))
        add_stand_ins(graph, node, decision.to, values);
    close_before_view(graph, node, node.piece->extent());
    return node;
}

LayoutNode& Builder::lay_tied(LayoutGraph& graph, const LayoutNode& holder, const Tie& tie,
                              const OperandValues& values) {
    const Network& network = graph.revision.network();
    const Key chain = holder.chain.with("tie").with(graph.revision.number_of(tie.other.node));
    const TrialSlot trial = holder.piece->trial;
    const PortPose& from = holder.piece->ports[tie.port];
    const Placement facing = Placement(from.position, from.heading).to_world(tie.place).reversed();
    const PieceOrder order{++last_id_,
                           tie.other,
                           draws_.road_key(chain),
                           chain,
                           readings_for(network, network.nodes[tie.other.node], trial, values),
                           trial};
    LayoutNode& node = graph.add(graph.revision.placer().at({facing.origin(), facing.heading()}, order), chain);
    node.group = holder.group;
    node.way = {.behind = true, .feeds = true};
    node.reached = true;
    close_before_view(graph, node, node.piece->extent());
    return node;
}

void Builder::add_stand_ins(const LayoutGraph& graph, LayoutNode& node, PortRef chosen, const OperandValues& values) {
    const LayoutNode& parent = *node.way.parent;
    const std::size_t port = node.way.parent_port;
    for (const Alternative& alternative : parent.described(port).alternatives) {
        if (alternative.to == chosen)
            continue;
        const Network& network = graph.revision.network();
        const Node& other = network.nodes[alternative.to.node];
        const TrialSlot trial = trial_after(graph, parent, other.trial_from(alternative.to.port), values);
        auto piece =
            sample_piece(graph.revision, parent, port, alternative.to, readings_for(network, other, trial, values));
        if (!graph.touches(*piece, piece->extent())) // for one that is in view already it is too late
            node.stand_ins.push_back(std::move(piece));
    }
}

void Builder::pass_through(LayoutGraph& graph, LayoutNode& node, std::size_t port) {
    const Link& link = node.links[port];
    ROADLOOM_ASSERT(link.node != nullptr);
    std::size_t onward = node.piece->course() ? 1 - port : graph.came_by;
    if (onward == port || (onward != no_port && node.trails[onward] == 0))
        onward = no_port;
    link.node->trails[link.port] = trail_.add({node.wiring.sockets[port].ref, node.chain, onward,
                                               onward == no_port ? 0 : node.trails[onward], node.piece->readings});
    if (link.choice)
        std::erase_if(forces_, [&](const auto& each) { return each.second.number == link.choice->force; });
    graph.viewpoint.piece = link.node->id();
    graph.came_by = link.port;
}

void Builder::revise(const LayoutGraph& graph, const Revision& next) {
    const auto successor = [&](PortRef port) { return next.successor(graph.revision.network(), port); };
    trail_.renumber(successor);
    std::map<PortRef, Force> forces;
    for (const auto& [port, force] : forces_)
        if (const auto from = successor(port), to = successor(force.to);
            from && to && std::ranges::count(next.network().port(*from).alternatives, *to, &Alternative::to) > 0)
            forces[*from] = {*to, force.number};
    forces_ = std::move(forces);
    is_revised_ = true;
}

void Builder::force(PortRef port, std::optional<PortRef> to) {
    if (to)
        forces_[port] = {*to, ++last_force_};
    else
        forces_.erase(port);
}

} // namespace roadloom
