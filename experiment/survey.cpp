#include "experiment/survey.hpp"

#include "experiment/drivers/navigator.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"
#include "instantiation/lanes/road_distances.hpp"
#include "instantiation/layout/choice.hpp"

namespace roadloom {
namespace {

constexpr std::uint64_t trips_from_start = 12;
constexpr std::uint64_t trips_from_elsewhere = 2; // from each course that those have missed
constexpr std::size_t most_nodes = 40;            // in one trip
constexpr std::size_t most_work = 300000;         // in one trip: moves times pieces
constexpr std::size_t work_in_loop = 100;         // of a move on a piece where a trip may roam for ever
constexpr double stride = 20;                     // m
constexpr double long_stride = 200;               // m, far from both ends of a long course
constexpr double far_from_ends = 30000;           // m
constexpr double most_far = 200000;               // m of such strides, after which no further trip starts

/// The network with each condition replaced by a variable of its own, numbered after the real ones.
Network with_open_conditions(Network network) {
    ExpressionNames names;
    names.variables.add("open");
    std::vector<Diagnostic> none;
    Expression open = *compile_expression({"open", {}}, "when", names, none);
    open.operands.front().index = network.variables.size();
    for (Node& node : network.nodes) {
        for (Port& port : node.ports) {
            for (Alternative& alternative : port.alternatives) {
                if (alternative.when) {
                    alternative.when = open;
                    ++open.operands.front().index;
                }
            }
        }
    }
    return network;
}

class Surveyor {
public:
    Surveyor(const Network& network, std::optional<double> visibility, Survey& survey)
        : network_(std::make_shared<Network>(with_open_conditions(network))), visibility_(visibility), survey_(survey) {
        for (const auto& [port, lead] : survey.choices)
            ports_[network.name_of(port)] = port;
    }

    void travel_from_start(std::uint64_t number) { travel(number, true); }

    /// It moves the start, so the trips from the real one come first.
    void travel_from(const Start& start, std::uint64_t number) {
        network_->start = start;
        travel(number, false);
    }

    bool has_entered(std::size_t node) const { return entered_.contains(node); }

private:
    void travel(std::uint64_t number, bool is_real_start) {
        const Network& network = *network_;
        if (is_real_start && far_travelled_ > most_far)
            return;
        const Key key = Key(network.seed).with("survey").with(number);
        std::size_t nodes = 0;
        // Conditions change every few nodes, as they would in a drive. Formulas go by the variables' first values.
        const OperandValues values = [&](Operand operand) {
            if (operand.index < network.variables.size())
                return network.variables[operand.index].initial;
            return key.with(nodes / 4).with(operand.index).unit() < 0.5 ? 1.0 : 0.0;
        };
        Layout layout(network_, {network.seed + number, number + 1, visibility_}, values);
        const StartPoint& start = layout.start();
        std::optional<LanePosition> at = nearest_lane(*layout.world().find(Layout::first_piece)->piece, start.road,
                                                      {start.pose.position.plan(), start.pose.heading});
        note(layout, std::nullopt, is_real_start);
        entered_.insert(network.start.node);

        Navigator navigator(network, {}, key.bits());
        std::size_t turns = 0;
        for (std::size_t work = 0; at && nodes < most_nodes && work < most_work;
             work += layout.world().pieces->size() +
                     (layout.world().find(at->piece)->piece->model().has_loop ? work_in_loop : 0)) {
            const World world = layout.world();
            const auto choose = [&](const LaidPiece& area, std::size_t entry, std::span<const std::size_t> exits) {
                return navigator.exit_at(turns++, world, area, entry, exits);
            };
            const bool is_far = world.find(at->piece)->piece->extent().widened(-far_from_ends).contains(at->s);
            far_travelled_ += is_far ? long_stride : 0;
            const LanesAhead ahead = lanes_ahead(world, *at, is_far ? long_stride : stride, choose);
            for (const LaneLeg& leg : ahead.legs) {
                if (leg.through) {
                    layout.pass_through(*leg.through);
                    entered_.insert(leg.piece->node_index);
                    ++nodes;
                }
            }
            const LaneLeg& last = ahead.legs.back();
            at = last.from;
            at->s = last.to_s;
            const RoadPoint point = last.point(at->s);
            layout.advance(point.position.plan(), point.heading, {at->piece, at->road, at->s}, values, false);
            note(layout, at, false);
            if (ahead.dead_end)
                break;
        }
    }

    void note(Layout& layout, const std::optional<LanePosition>& at, bool is_real_start) {
        for (const LayoutEvent& event : layout.take_events()) {
            if (const auto* conflict = std::get_if<Conflict>(&event)) {
                const auto [kind, is_new] =
                    kinds_.try_emplace({conflict->node, conflict->other, conflict->reason}, survey_.conflicts.size());
                if (is_new)
                    survey_.conflicts.push_back(*conflict);
                else if (conflict->is_on_only_way && !survey_.conflicts[kind->second].is_on_only_way)
                    survey_.conflicts[kind->second] = *conflict;
                continue;
            }
            const auto& choice = std::get<ChoiceMade>(event);
            const auto port = ports_.find(choice.port);
            if (port == ports_.end())
                continue;
            ChoiceLead& lead = survey_.choices[port->second];
            lead.at_start = lead.at_start || is_real_start;
            if (at)
                widen(
                    lead,
                    RoadDistances(layout.world(), {at->piece, at->road, at->s}).to({choice.piece, port->second.port}));
        }
    }

    static void widen(ChoiceLead& lead, double ahead) {
        if (!std::isfinite(ahead))
            return;
        const Range before = lead.ahead.value_or(Range{ahead, ahead});
        lead.ahead = Range{std::min(before.low, ahead), std::max(before.high, ahead)};
    }

    std::shared_ptr<Network> network_;
    std::optional<double> visibility_;
    Survey& survey_;
    std::map<std::string, PortRef> ports_;
    std::set<std::size_t> entered_;
    double far_travelled_ = 0;                                // m
    std::map<std::array<std::string, 3>, std::size_t> kinds_; // each with its place among the conflicts
};

} // namespace

Survey survey(const Network& network, std::optional<double> visibility) {
    const ReachablePorts reachable = reachable_ports(network);
    Survey found{.unreachable_nodes = unlinked_nodes(network)};
    found.dead_ends = reachable.dead_ends;
    for (const PortRef exit : reachable.exits)
        if (offers_choice(network.port(exit)))
            found.choices[exit] = {};
    const auto is_connected = [](const Port& port) { return !port.alternatives.empty(); };
    if (const Node& first = network.nodes[network.start.node];
        first.model().is_rigid && std::ranges::none_of(first.ports, is_connected)) // it meets nothing, not even itself
        return found;
    Surveyor surveyor(network, visibility, found);
    for (std::uint64_t trip = 0; trip < trips_from_start; ++trip)
        surveyor.travel_from_start(trip);
    for (const PortRef entry : reachable.entries)
        if (const std::optional<Start> start = start_at(network, entry); start && !surveyor.has_entered(entry.node))
            for (std::uint64_t trip = 0; trip < trips_from_elsewhere; ++trip)
                surveyor.travel_from(*start, trip);
    return found;
}

} // namespace roadloom
