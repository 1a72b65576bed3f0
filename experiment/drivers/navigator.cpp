#include "experiment/drivers/navigator.hpp"

#include "base/text.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"
#include "network/maps/routes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

std::vector<Exit> area_exits(const Area& area, std::size_t entry, std::span<const std::size_t> exits) {
    const Pose inward{area.ports[entry].pose.position, area.ports[entry].pose.heading + pi};
    std::vector<Exit> found;
    for (const std::size_t exit : exits)
        found.push_back({exit, {area.ports[exit].name}, bearing(inward, area.ports[exit].pose), exit == entry});
    return found;
}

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

std::vector<std::string> turn_words(const Network& network) {
    std::vector<std::string> words{"left", "right", "straight"};
    std::set<std::string> seen;
    for (const Node& node : network.nodes) {
        for (const Port& port : node.ports)
            if (!node.course() && seen.insert(port.name).second)
                words.push_back(port.name);
        if (node.map())
            for (const Road& road : node.map()->roads)
                if (seen.insert(road.id).second)
                    words.push_back(road.id);
    }
    return words;
}

std::vector<Exit> named_exits(const Piece& piece, std::size_t entry, std::span<const std::size_t> exits) {
    return piece.map() ? map_exits(*piece.map(), entry) : area_exits(*piece.area(), entry, exits);
}

} // namespace

Navigator::Navigator(const Network& network, std::vector<std::string> turns, std::uint64_t seed)
    : turns_(std::move(turns)), key_(Key(seed).with("turns")) {
    revise(network);
    const std::vector<std::string> words = turns_.empty() ? turns_ : turn_words(network);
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
    guide_ = {};
}

std::size_t Navigator::exit_at(std::size_t number, const World& world, const LaidPiece& area, std::size_t entry,
                               std::span<const std::size_t> exits) {
    const Piece& piece = *area.piece;
    if (const auto made = decisions_.find(number);
        made != decisions_.end() && made->second.is_final && made->second.entry == PiecePort{piece.id, entry})
        return made->second.exit;

    const auto before = decisions_.find(number - 1);
    Decision decision{{piece.id, entry},
                      drawn_exit(number, world, area, entry, exits),
                      before != decisions_.end() ? before->second.turns_taken : turns_taken_,
                      area.fixed};
    if (decision.turns_taken < turns_.size())
        follow_turn(piece, exits, decision);
    else if (advice_ && advice_->first == number)
        decision.exit = exit_for(advice_->second, named_exits(piece, entry, exits)).value_or(decision.exit);
    decisions_[number] = decision;
    return decision.exit;
}

void Navigator::advise(std::size_t number, std::string turn) {
    advice_ = {number, std::move(turn)};
    decisions_.erase(number);
}

void Navigator::follow_turn(const Piece& piece, std::span<const std::size_t> exits, Decision& decision) {
    const std::string& turn = turns_[decision.turns_taken++];
    const std::size_t entry = decision.entry.port;
    const Map* map = piece.map();
    const std::string from =
        map ? fmt::format("road {} of '{}'", map->roads[map->carriageways[entry].road].id, piece.node().name)
            : piece.port_name(entry);
    const std::vector<Port>& ports = piece.node().ports;
    if (const auto port = std::ranges::find(ports, turn, &Port::name); map && port != ports.end()) {
        const auto exit = guide_.exit_towards(*map, static_cast<std::size_t>(port - ports.begin()), exits);
        if (!exit)
            decision.fault = fmt::format("turns: turn {} is '{}', but from {} no lanes lead there",
                                         decision.turns_taken, turn, from);
        decision.exit = exit.value_or(decision.exit);
        if (exit && meets_another_choice(*map, *exit))
            --decision.turns_taken; // it holds for the next choice too
        return;
    }
    const std::vector<Exit> options = named_exits(piece, entry, exits);
    if (const auto asked = exit_for(turn, options)) {
        decision.exit = *asked;
        return;
    }
    std::vector<std::string> names;
    names.reserve(options.size());
    for (const Exit& exit : options)
        names.push_back(exit.names.back());
    decision.fault = fmt::format("turns: turn {} is '{}', but from {} the lanes lead only to {}", decision.turns_taken,
                                 turn, from, fmt::join(names, " and "));
}

void Navigator::reach(std::size_t count) {
    for (; !decisions_.empty() && decisions_.begin()->first < count; decisions_.erase(decisions_.begin())) {
        const Decision& decision = decisions_.begin()->second;
        if (!decision.fault.empty())
            throw InputError(decision.fault);
        turns_taken_ = decision.turns_taken;
    }
}

std::optional<std::size_t> Navigator::way_out(const World& world, const Piece& piece, std::size_t carriageway) {
    const Map& map = *piece.map();
    const std::vector<Port>& ports = piece.node().ports;
    const auto drawback = [&](std::size_t port) {
        return std::tuple(dead_ends_.contains(piece.port_name(port)), ports[port].implied,
                          world.is_closed_beyond({piece.id, port}), key_.with(piece.id).with(port).bits());
    };
    std::optional<std::size_t> best;
    for (std::size_t port = 0; port < ports.size(); ++port)
        if (!ports[port].alternatives.empty() && guide_.exit_towards(map, port, map.carriageways[carriageway].next) &&
            (!best || drawback(port) < drawback(*best)))
            best = port;
    // A port without an entry of its own leads back the way that the driver came.
    const bool can_roam = std::isinf(map.carriageways[carriageway].longest_drive);
    return best && can_roam && ports[*best].implied ? std::nullopt : best;
}

std::size_t Navigator::drawn_exit(std::size_t number, const World& world, const LaidPiece& area, std::size_t entry,
                                  std::span<const std::size_t> exits) {
    if (const Map* map = area.piece->map()) {
        const auto port = way_out(world, *area.piece, entry);
        return port ? *guide_.exit_towards(*map, *port, exits) : roaming_exit(*map, entry, key_.with(number));
    }
    const auto drawback = [&](std::size_t exit) {
        const bool is_barred = !area.joins[exit];
        const bool ends = is_barred || (knows_the_way_ && (dead_ends_.contains(area.piece->port_name(exit)) ||
                                                           world.is_closed_beyond({area.piece->id, exit})));
        return std::tuple(is_barred, ends, exit == entry, key_.with(number).with(exit).bits());
    };
    return *std::ranges::min_element(exits, {}, drawback);
}

std::set<PortRef> dead_end_exits(const Network& network) {
    std::set<std::size_t> goals;
    for (const Rule& rule : network.rules)
        if (rule.stop && rule.trigger != Trigger::when && rule.trigger != Trigger::after)
            goals.insert(rule.node);

    std::set<PortRef> dead;
    const auto leads_nowhere = [&](const Alternative& alternative) {
        const PortRef entry = alternative.to;
        const Map* map = network.nodes[entry.node].map();
        const auto way = map ? carriageway_from(*map, entry.port) : std::nullopt;
        return !goals.contains(entry.node) && !(way && std::isinf(map->carriageways[*way].longest_drive)) &&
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
