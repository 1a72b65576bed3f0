#include "experiment/drivers/navigator.hpp"

#include "instantiation/lanes/lanes_ahead.hpp"
#include "network/basics/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

/// How far left an exit leads, rad: its change of heading, and among parallel exits its place.
double bearing(const Area& area, std::size_t entry, std::size_t exit) {
    const Pose& from = area.ports[entry].pose;
    const Pose& to = area.ports[exit].pose;
    const Vec2 across = to.position - from.position;
    const double sideways = cross(-direction(from.heading), across) / std::max(norm(across), 1.0);
    const double turn = wrap_angle(to.heading - from.heading - pi);
    return std::abs(turn) > 3 ? std::copysign(pi, sideways) : turn + sideways / 2;
}

std::optional<std::size_t> exit_for(const std::string& turn, const Area& area, std::size_t entry,
                                    std::span<const std::size_t> exits) {
    for (const std::size_t exit : exits)
        if (area.ports[exit].name == upper_case(turn))
            return exit;
    if (turn != "left" && turn != "right" && turn != "straight")
        return std::nullopt;

    const auto is_ahead = [&](std::size_t exit) { return std::abs(bearing(area, entry, exit)) < pi / 4; };
    const double wanted = turn == "straight" ? 0 : turn == "left" ? pi / 2 : -pi / 2;
    const auto miss = [&](std::size_t exit) {
        return exit == entry ? 2 * pi : std::abs(bearing(area, entry, exit) - wanted);
    };
    const std::size_t best = *std::ranges::min_element(exits, {}, miss);
    const bool keeps_to_one_side = is_ahead(best) && std::ranges::count_if(exits, is_ahead) > 1;
    if (turn == "straight" ? is_ahead(best) : keeps_to_one_side || (!is_ahead(best) && miss(best) < pi / 2 + 0.01))
        return best;
    return std::nullopt;
}

/// Whether the courses beyond a port end at a closure.
bool leads_to_closure(const World& world, const LaidPiece& area, std::size_t exit) {
    std::optional<PiecePort> entry = area.joins[exit];
    for (std::size_t count = 0; count < world.pieces->size(); ++count) {
        const LaidPiece& laid = *world.find(entry->piece);
        if (laid.piece->area())
            return false;
        if (laid.standing.front() != laid.piece->extent())
            return true;
        const std::size_t far = 1 - entry->port;
        entry = laid.joins[far];
        if (!entry) // beyond the layout's horizon, or else the next piece was left out whole
            return !laid.piece->node().ports[far].alternatives.empty() &&
                   distance(laid.piece->ports[far].position.plan(), area.piece->centre) < area.piece->reach;
    }
    return false;
}

} // namespace

Navigator::Navigator(const Network& network, std::vector<std::string> turns, std::uint64_t seed)
    : turns_(std::move(turns)), key_(Key(seed).with("turns")), dead_ends_(dead_end_exits(network)) {
    std::vector<std::string> words{"left", "right", "straight"};
    for (const Node& node : network.nodes)
        for (const Port& port : node.ports)
            if (node.area() && std::ranges::find(words, port.name) == words.end())
                words.push_back(port.name);
    for (std::string& turn : turns_) {
        const auto word = std::ranges::find(words, lower_case(trimmed(turn)), lower_case);
        if (word == words.end())
            throw InputError(
                fmt::format("turns: {} is no turn and no area's port{}", in_quotes(turn), spelling_hint(turn, words)));
        turn = *word;
    }
}

std::size_t Navigator::exit_at(std::size_t number, const World& world, const LaidPiece& area, std::size_t entry,
                               std::span<const std::size_t> exits) {
    const Piece& piece = *area.piece;
    if (const auto made = decisions_.find(number);
        made != decisions_.end() && made->second.entry == PiecePort{piece.id, entry})
        return made->second.exit;

    Decision decision{{piece.id, entry}, drawn_exit(number, world, area, entry, exits)};
    if (number < turns_.size()) {
        if (const auto asked = exit_for(turns_[number], *piece.area(), entry, exits)) {
            decision.exit = *asked;
        } else {
            std::vector<std::string> names;
            for (const std::size_t exit : exits)
                names.push_back(piece.node().ports[exit].name);
            decision.fault =
                fmt::format("turns: turn {} is '{}', but from {} the lanes lead only to {}", number + 1, turns_[number],
                            piece.network->name_of({piece.node_index, entry}), fmt::join(names, " and "));
        }
    }
    if (area.fixed)
        decisions_[number] = decision;
    return decision.exit;
}

void Navigator::reach(std::size_t count) {
    for (; !decisions_.empty() && decisions_.begin()->first < count; decisions_.erase(decisions_.begin()))
        if (!decisions_.begin()->second.fault.empty())
            throw InputError(decisions_.begin()->second.fault);
}

std::size_t Navigator::drawn_exit(std::size_t number, const World& world, const LaidPiece& area, std::size_t entry,
                                  std::span<const std::size_t> exits) const {
    const auto drawback = [&](std::size_t exit) {
        const bool is_barred = !area.joins[exit];
        const bool ends =
            is_barred || dead_ends_.contains({area.piece->node_index, exit}) || leads_to_closure(world, area, exit);
        return std::tuple(is_barred, ends, exit == entry, key_.with(number).with(exit).bits());
    };
    return *std::ranges::min_element(exits, {}, drawback);
}

std::vector<std::size_t> exits_of(const Node& node, std::size_t entry) {
    return node.area() ? exits_from(*node.area(), entry) : std::vector<std::size_t>{1 - entry};
}

std::set<PortRef> dead_end_exits(const Network& network) {
    std::set<std::size_t> goals;
    for (const Rule& rule : network.rules)
        if (rule.stop && rule.trigger != Trigger::when)
            goals.insert(rule.node);

    std::set<PortRef> dead;
    const auto leads_nowhere = [&](const Alternative& alternative) {
        const PortRef entry = alternative.to;
        return !goals.contains(entry.node) &&
               std::ranges::all_of(exits_of(network.nodes[entry.node], entry.port), [&](std::size_t exit) {
                   return dead.contains({entry.node, exit});
               });
    };
    for (bool grew = true; grew;) {
        grew = false;
        for (std::size_t node = network.nodes.size(); node-- > 0;)
            for (std::size_t port = 0; port < network.nodes[node].ports.size(); ++port)
                if (std::ranges::all_of(network.port({node, port}).alternatives, leads_nowhere))
                    grew |= dead.insert({node, port}).second;
    }
    return dead;
}

} // namespace roadloom
