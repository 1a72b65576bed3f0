#include "experiment/drivers/navigator.hpp"

#include "base/text.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

std::optional<std::size_t> exit_for(const std::string& turn, std::span<const Exit> exits) {
    for (const Exit& exit : exits)
        if (std::ranges::count(exit.names, turn) > 0)
            return exit.index;
    if (turn != "left" && turn != "right" && turn != "straight")
        return std::nullopt;

    const auto is_ahead = [](const Exit& exit) { return std::abs(exit.bearing) < pi / 4; };
    const double wanted = turn == "straight" ? 0 : turn == "left" ? pi / 2 : -pi / 2;
    const auto miss = [&](const Exit& exit) { return exit.turns_back ? 2 * pi : std::abs(exit.bearing - wanted); };
    const Exit& best = *std::ranges::min_element(exits, {}, miss);
    const bool keeps_to_one_side = is_ahead(best) && std::ranges::count_if(exits, is_ahead) > 1;
    if (turn == "straight" ? is_ahead(best) : keeps_to_one_side || (!is_ahead(best) && miss(best) < pi / 2 + 0.01))
        return best.index;
    return std::nullopt;
}

} // namespace

Navigator::Navigator(const Network& network, std::vector<std::string> turns, std::uint64_t seed)
    : turns_(std::move(turns)), key_(Key(seed).with("turns")) {
    revise(network);
    std::vector<std::string> words{"left", "right", "straight"};
    if (!turns_.empty())
        std::ranges::copy(exit_names(network), std::back_inserter(words));
    for (std::string& turn : turns_) {
        auto word = std::ranges::find(words, trimmed(turn));
        if (word == words.end())
            word = std::ranges::find(words, lower_case(trimmed(turn)), lower_case);
        if (word == words.end())
            throw InputError(fmt::format("turns: {} is no turn, no port of an area or a map, and no map's road{}",
                                         in_quotes(turn), spelling_hint(turn, words)));
        turn = *word;
    }
}

void Navigator::revise(const Network& network) {
    dead_ends_.clear();
    for (const PortRef port : dead_end_exits(network))
        dead_ends_.insert(network.name_of(port));
    routes_ = {};
}

std::size_t Navigator::exit_at(std::size_t number, const World& world, const LaidPiece& laid, std::size_t entry,
                               std::span<const std::size_t> exits) {
    const Piece& piece = *laid.piece;
    if (const auto made = decisions_.find(number);
        made != decisions_.end() && made->second.is_final && made->second.entry == PiecePort{piece.id, entry})
        return made->second.exit;

    const Fork fork = fork_at(piece, entry, exits);
    const auto before = decisions_.find(number - 1);
    const bool is_first = before == decisions_.end();
    Decision decision{{piece.id, entry}, 0, is_first ? turns_taken_ : before->second.turns_taken, laid.fixed};
    const std::optional<PiecePort> goal = is_first ? goal_ : before->second.goal;
    if (const GroupFork group = fork.leaves_piece ? group_fork(world, laid, entry, exits) : GroupFork{};
        group.ways.size() > 1 || (!group.ways.empty() && (!group.has_other_way || goal))) {
        cross_group(number, world, group, goal, decision);
    } else {
        const auto port_of = [&](std::size_t exit) { return PiecePort{piece.id, exit}; };
        decision.exit = !group.ways.empty() ? group.ways.front().first_exit
                        : fork.leaves_piece ? drawn_port(number, world, fork, port_of)
                                            : drawn_street(number, world, piece, fork);
        follow_wish(number, piece, fork, decision);
    }
    decisions_[number] = decision;
    return decision.exit;
}

void Navigator::follow_wish(std::size_t number, const Piece& piece, const Fork& fork, Decision& decision) {
    if (decision.turns_taken < turns_.size())
        follow_turn(piece, fork, decision);
    else if (advice_ && advice_->first == number)
        decision.exit = exit_for(advice_->second, fork.exits).value_or(decision.exit);
}

void Navigator::cross_group(std::size_t number, const World& world, const GroupFork& group,
                            std::optional<PiecePort> goal, Decision& decision) {
    auto way = std::ranges::find(group.ways, goal, &GroupFork::Way::goal);
    if (way == group.ways.end()) {
        decision.exit =
            drawn_port(number, world, group.fork, [&](std::size_t index) { return group.ways[index].goal; });
        if (group.ways.size() > 1)
            follow_wish(number, *world.find(decision.entry.piece)->piece, group.fork, decision);
        way = group.ways.begin() + static_cast<std::ptrdiff_t>(decision.exit);
    }
    decision.exit = way->first_exit;
    decision.goal = way->forks_again ? std::optional(way->goal) : std::nullopt;
}

void Navigator::advise(std::size_t number, std::string turn) {
    advice_ = {number, std::move(turn)};
    decisions_.erase(number);
}

void Navigator::follow_turn(const Piece& piece, const Fork& fork, Decision& decision) {
    const std::string& turn = turns_[decision.turns_taken++];
    const std::vector<Port>& ports = piece.node().ports;
    if (const auto port = std::ranges::find(ports, turn, &Port::name); !fork.leaves_piece && port != ports.end()) {
        if (const Exit* exit = routes_.exit_towards(piece, static_cast<std::size_t>(port - ports.begin()), fork)) {
            decision.exit = exit->index;
            decision.turns_taken -= exit->forks_again ? 1 : 0; // it holds for the next fork too
        } else {
            decision.fault = fmt::format("turns: turn {} is '{}', but from {} no lanes lead there",
                                         decision.turns_taken, turn, fork.name);
        }
    } else if (const auto asked = exit_for(turn, fork.exits)) {
        decision.exit = *asked;
    } else {
        std::vector<std::string> names;
        names.reserve(fork.exits.size());
        for (const Exit& exit : fork.exits)
            names.push_back(exit.names.back());
        decision.fault = fmt::format("turns: turn {} is '{}', but from {} the lanes lead only to {}",
                                     decision.turns_taken, turn, fork.name, fmt::join(names, " and "));
    }
}

void Navigator::reach(std::size_t count) {
    for (; !decisions_.empty() && decisions_.begin()->first < count; decisions_.erase(decisions_.begin())) {
        const Decision& decision = decisions_.begin()->second;
        if (!decision.fault.empty())
            throw InputError(decision.fault);
        turns_taken_ = decision.turns_taken;
        goal_ = decision.goal;
    }
}

std::size_t Navigator::drawn_street(std::size_t number, const World& world, const Piece& piece, const Fork& fork) {
    const std::vector<Port>& ports = piece.node().ports;
    const auto drawback = [&](std::size_t port) {
        return std::tuple(dead_ends_.contains(piece.port_name(port)), ports[port].implied,
                          world.is_closed_beyond({piece.id, port}), key_.with(piece.id).with(port).bits());
    };
    std::optional<std::size_t> goal;
    for (std::size_t port = 0; port < ports.size(); ++port)
        if (!ports[port].alternatives.empty() && routes_.exit_towards(piece, port, fork) != nullptr &&
            (!goal || drawback(port) < drawback(*goal)))
            goal = port;
    // A port without an entry of its own leads back the way that the driver came.
    if (goal && !(ports[*goal].implied && std::ranges::any_of(fork.exits, &Exit::is_endless)))
        return routes_.exit_towards(piece, *goal, fork)->index;
    const auto ends_sooner = [&](const Exit& exit) {
        return std::tuple(!exit.is_endless, exit.turns_back, !exit.forks_again,
                          key_.with(number).with(exit.index).bits());
    };
    return std::ranges::min_element(fork.exits, {}, ends_sooner)->index;
}

std::size_t Navigator::drawn_port(std::size_t number, const World& world, const Fork& fork,
                                  const std::function<PiecePort(std::size_t)>& port_of) const {
    const auto drawback = [&](const Exit& exit) {
        const PiecePort port = port_of(exit.index);
        const LaidPiece& laid = *world.find(port.piece);
        const bool is_barred = !laid.joins[port.port];
        const bool ends =
            is_barred ||
            (knows_the_way_ && (dead_ends_.contains(laid.piece->port_name(port.port)) || world.is_closed_beyond(port)));
        return std::tuple(is_barred, ends, exit.turns_back, key_.with(number).with(exit.index).bits());
    };
    return std::ranges::min_element(fork.exits, {}, drawback)->index;
}

} // namespace roadloom
