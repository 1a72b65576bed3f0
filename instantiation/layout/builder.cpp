#include "instantiation/layout/builder.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/ways.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/model/limits.hpp"

namespace roadloom {
namespace {

bool leads_to(const Link& link, PortRef to) {
    return link.plot->wiring.sockets[link.port].ref == to;
}

/// How often a node lies on the way from the driver to the plot's far side.
double times_on_way(const Site& site, const Plot& last, std::size_t node) {
    double times = 0;
    for (const Plot* plot = &last; plot != nullptr && plot->id() != site.viewpoint.piece; plot = plot->way.parent)
        times += plot->wiring.node == node ? 1 : 0;
    return times;
}

/// Whether the way ends with a row of pieces that reading a scenario would refuse. A formula can shrink a course later.
bool ends_in_short_row(const Way& way) {
    const Plot* first = way.parent;
    for (std::size_t count = 1; first->way.parent != nullptr; ++count, first = first->way.parent) {
        if (way.distance - first->way.distance > 0.99 * limits::shortest_row)
            return false;
        if (count == limits::pieces_in_a_row)
            return true;
    }
    return false;
}

Key chain_after(const Revision& revision, const Plot& plot, std::size_t port, PortRef to) {
    return plot.chain.with(port)
        .with(revision.number_of(to.node))
        .with(to.port)
        .with(plot.tally.at(plot.lasting(port)));
}

/// Hands the sequences on along a link. A forced choice takes no turn of one.
void pass_on_tally(const Plot& plot, std::size_t port) {
    const Link& link = plot.links[port];
    link.plot->tally.catch_up(plot.tally);
    if (link.choice && link.choice->force == 0 && plot.described(port).choose != Choose::first)
        link.plot->tally.advance(plot.lasting(port), link.choice->position + 1);
}

std::optional<Neighbour> port_facing(const Site& site, const PortPose& pose, const Port& port) {
    std::optional<Neighbour> found;
    for (const Plot* plot : site.grid.near(pose.position.plan(), 1)) {
        const Piece& piece = *plot->piece;
        for (std::size_t other = 0; other < piece.ports.size(); ++other) {
            if (!face_each_other(piece.ports[other], pose) ||
                !same_strips(port.cross_section, piece.node().ports[other].cross_section.reversed()))
                continue;
            if (plot->reaches(other))
                return Neighbour{&piece, other};
            found = Neighbour{&piece, other};
        }
    }
    return found;
}

} // namespace

std::shared_ptr<const Piece> Builder::trial_piece(const Revision& revision, const Plot& plot, std::size_t port,
                                                  PortRef to, std::vector<double> readings) const {
    const Key chain = chain_after(revision, plot, port, to);
    return revision.placer().after({plot.piece.get(), port},
                                   {0, to, draws_.road_key(chain), chain, std::move(readings)}, nullptr);
}

bool Builder::redraw(Site& site, Plot& plot) {
    Plot* parent = plot.way.parent;
    const std::size_t port = plot.way.parent_port;
    // A road that the driver retraces has no choice, and keeps the bends that they know.
    if (parent == nullptr || !parent->links[port].choice)
        return false;
    const PortRef entry{plot.piece->node_index, plot.way.entry};
    const auto is_hidden = [&](Key road_key) {
        const auto piece = site.revision.placer().after(
            {parent->piece.get(), port}, {0, entry, road_key, plot.chain, plot.piece->readings}, nullptr);
        return !site.is_seen(*piece, piece->extent());
    };
    if (!draws_.advance(plot.chain, is_hidden))
        return false;
    site.unlink(*parent, port);
    return true;
}

std::vector<double> Builder::readings_for(const Node& node, const OperandValues& values) {
    std::vector<double> readings;
    readings.reserve(node.parameters.size());
    for (const NodeParameter& parameter : node.parameters)
        readings.push_back(unclamped_reading(parameter.number, evaluator_, values));
    return readings;
}

/// Whether the provisional piece at a port has read other values than hold now, and could be replaced unseen.
bool Builder::is_outdated(const Site& site, const Plot& plot, std::size_t port, const OperandValues& values) {
    const Link& link = plot.links[port];
    const Piece& laid = *link.plot->piece;
    if (link.plot->fixed || !link.choice || laid.readings.empty())
        return false;
    std::vector<double> readings = readings_for(laid.node(), values);
    if (readings == laid.readings)
        return false;
    const auto piece = trial_piece(site.revision, plot, port, {laid.node_index, link.port}, std::move(readings));
    return !site.is_seen(*piece, piece->extent());
}

Plot& Builder::lay_first(Site& site, const OperandValues& values) {
    const Network& network = site.revision.network();
    const Key chain = seed_.with("start");
    Plot& plot = site.add(site.revision.placer().first(++last_id_, draws_.road_key(chain), chain,
                                                       readings_for(network.nodes[network.start.node], values)),
                          chain);
    plot.fixed = true;
    return plot;
}

std::optional<Builder::Decision> Builder::decide(const Site& site, const Plot& plot, std::size_t port,
                                                 const OperandValues& values) {
    if (const auto step = trail_.find(plot.trails[port]);
        step && step->entry && (!is_revised_ || fits({plot.piece.get(), port}, site.revision.network(), *step->entry)))
        return Decision{*step->entry, std::nullopt, step};
    const Port& described = plot.described(port);
    if (const auto forced = forced_choice(plot, port))
        return Decision{described.alternatives[forced->alternative].to, forced, std::nullopt};

    const OperandValues here = [&](Operand operand) {
        if (operand.kind != Operand::Kind::before)
            return values(operand);
        return values({Operand::Kind::visits, operand.index}) + times_on_way(site, plot, operand.index);
    };
    const auto choice = choose(described, plot.lasting(port),
                               {seed_, plot.chain, participant_, plot.tally.at(plot.lasting(port)),
                                [&](const Expression& condition) { return evaluator_.holds(condition, here); }});
    if (!choice)
        return std::nullopt;
    return Decision{described.alternatives[choice->alternative].to, choice, std::nullopt};
}

std::optional<Choice> Builder::forced_choice(const Plot& plot, std::size_t port) const {
    const std::optional<PortRef> ref = plot.wiring.sockets[port].ref;
    const auto found = ref ? forces_.find(*ref) : forces_.end();
    if (found == forces_.end())
        return std::nullopt;
    const Force& force = found->second;
    for (const Plot* later = &plot; later->way.parent != nullptr; later = later->way.parent)
        if (const auto& earlier = later->way.parent->links[later->way.parent_port].choice;
            earlier && earlier->force == force.number)
            return std::nullopt;
    const std::vector<Alternative>& alternatives = plot.described(port).alternatives;
    const auto wanted = std::ranges::find(alternatives, force.to, &Alternative::to);
    if (wanted == alternatives.end())
        return std::nullopt;
    return Choice{static_cast<std::size_t>(wanted - alternatives.begin()), 0, force.number};
}

bool Builder::reconsider(Site& site, Plot& plot, const OperandValues& values) {
    bool has_unlinked = false;
    for (std::size_t port = 0; port < plot.links.size(); ++port) {
        Link& link = plot.links[port];
        if (link.plot == nullptr || port == plot.way.entry)
            continue;
        Link& back = link.plot->links[link.port];
        const bool leads_on = link.plot->way.parent == &plot && link.plot->way.entry == link.port;
        const bool is_ahead = !way_through(site, plot, port).behind;
        // A loop may have been closed from its other side. Ahead of the driver, this side's choice counts.
        const bool takes_over = leads_on || (is_ahead && way_through(site, *link.plot, link.port).behind);
        if (!link.final && (link.chosen_here ? is_revised_ || offers_choice(plot.described(port)) : takes_over)) {
            const auto decision = decide(site, plot, port, values);
            if (decision && leads_to(link, decision->to)) {
                link.chosen_here = true;
                link.choice = decision->choice;
                back = {&plot, port};
            } else {
                site.unlink(plot, port);
                has_unlinked = true;
                continue;
            }
        }
        if (leads_on && is_outdated(site, plot, port, values)) {
            site.unlink(plot, port);
            has_unlinked = true;
        } else if (leads_on && is_ahead)
            pass_on_tally(plot, port);
    }
    return has_unlinked;
}

/// The piece of the wanted node that stands exactly where a new one would, if its port is free to be joined.
Plot* Builder::standing_there(Site& site, Plot& plot, std::size_t port, PortRef to, const OperandValues& values) {
    for (Plot* other : site.grid.near(plot.piece->ports[port].position.plan(), 1)) {
        if (to.port >= other->links.size() || other->wiring.sockets[to.port].ref != to || !other->reaches(to.port) ||
            !face_each_other(other->piece->ports[to.port], plot.piece->ports[port]) ||
            !slopes_agree({other->piece.get(), to.port}, {plot.piece.get(), port}))
            continue;
        const Link& taken = other->links[to.port];
        if (taken.plot != nullptr && taken.plot->reaches(taken.port))
            continue;
        if (offers_choice(other->described(to.port)) && !way_through(site, *other, to.port).behind) {
            const auto its_own = decide(site, *other, to.port, values);
            if (!its_own || its_own->to != plot.wiring.sockets[port].ref)
                continue;
        }
        return other;
    }
    return nullptr;
}

Plot* Builder::extend(Site& site, const Way& way, const OperandValues& values) {
    Plot& plot = *way.parent;
    const std::size_t port = way.parent_port;
    const auto decision = decide(site, plot, port, values);
    if (!decision)
        return nullptr;

    if (Plot* other = standing_there(site, plot, port, decision->to, values)) {
        const double reach = std::min(plot.piece->reach, other->piece->reach) + Site::leeway;
        const double width = plot.piece->node().ports[port].cross_section.width(Side::left) +
                             plot.piece->node().ports[port].cross_section.width(Side::right);
        if (site.starting ||
            distance(plot.piece->ports[port].position.plan(), site.viewpoint.eye) > site.visibility + reach + width) {
            site.unlink(*other, decision->to.port);
            site.link(plot, port, *other, decision->to.port);
            plot.links[port].choice = decision->choice;
        }
        return nullptr;
    }
    // An end that was shaped to a banked course, which has gone since, cannot meet an area or a map.
    if (!can_meet({plot.piece.get(), port}, site.revision.network().nodes[decision->to.node], decision->to.port))
        return nullptr;
    return site.plots.size() < most_pieces && !ends_in_short_row(way) ? &lay(site, way, *decision, values) : nullptr;
}

Plot& Builder::lay(Site& site, const Way& way, const Decision& decision, const OperandValues& values) {
    Plot& parent = *way.parent;
    const std::size_t port = way.parent_port;
    const PieceId id = ++last_id_;
    // A retraced road takes the same course, so it fits where it lay, through a new landscape.
    const Key chain =
        decision.retraced ? decision.retraced->chain : chain_after(site.revision, parent, port, decision.to);
    const Node& node = site.revision.network().nodes[decision.to.node];
    PieceOrder order{id, decision.to, draws_.road_key(chain), decision.retraced ? chain.with(id) : chain,
                     readings_for(node, values)};
    if (decision.retraced && decision.retraced->readings.size() == order.readings.size())
        for (std::size_t index = 0; index < order.readings.size(); ++index)
            if (const Parameter& number = node.parameters[index].number; number.formula)
                order.readings[index] = decision.retraced->readings[index];
    const auto facing = [&](const PortPose& pose, const Port& its) { return port_facing(site, pose, its); };

    Plot& plot = site.add(site.revision.placer().after({parent.piece.get(), port}, order, facing), chain);
    plot.way = way;
    plot.way.entry = decision.to.port;
    plot.reached = true;
    site.link(parent, port, plot, decision.to.port);
    parent.links[port].choice = decision.choice;
    pass_on_tally(parent, port);
    if (decision.retraced && decision.retraced->onward_port < plot.trails.size())
        plot.trails[decision.retraced->onward_port] = decision.retraced->onward;
    else if (!decision.retraced && has_conditions(parent.described(port)))
        add_stand_ins(site, plot, decision.to, values);
    close_before_view(site, plot, plot.piece->extent());
    return plot;
}

void Builder::add_stand_ins(const Site& site, Plot& plot, PortRef chosen, const OperandValues& values) {
    const Plot& parent = *plot.way.parent;
    const std::size_t port = plot.way.parent_port;
    for (const Alternative& alternative : parent.described(port).alternatives) {
        if (alternative.to == chosen)
            continue;
        auto piece = trial_piece(site.revision, parent, port, alternative.to,
                                 readings_for(site.revision.network().nodes[alternative.to.node], values));
        if (!site.touches(*piece, piece->extent())) // for one that is in view already it is too late
            plot.stand_ins.push_back(std::move(piece));
    }
}

void Builder::pass_through(Site& site, Plot& plot, std::size_t port) {
    const Link& link = plot.links[port];
    std::size_t onward = plot.piece->course() ? 1 - port : site.came_by;
    if (onward == port || (onward != no_port && plot.trails[onward] == 0))
        onward = no_port;
    link.plot->trails[link.port] = trail_.add({plot.wiring.sockets[port].ref, plot.chain, onward,
                                               onward == no_port ? 0 : plot.trails[onward], plot.piece->readings});
    if (link.choice)
        std::erase_if(forces_, [&](const auto& each) { return each.second.number == link.choice->force; });
    site.viewpoint.piece = link.plot->id();
    site.came_by = link.port;
}

void Builder::revise(const Site& site, const Revision& next) {
    const auto successor = [&](PortRef port) { return next.successor(site.revision.network(), port); };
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
