#include "traffic_gpu/actors/approaches.hpp"

#include "instantiation/lanes/lanes_ahead.hpp"
#include "network/maps/routes.hpp"

#include <queue>

namespace roadloom::traffic {
namespace {

constexpr double street_detour = 1.2; // of the way through a map, over the straight line

std::vector<std::size_t> ways_out(const Piece& piece, std::size_t entry) {
    if (const Map* map = piece.map()) {
        const std::optional<std::size_t> carriageway = carriageway_from(*map, entry);
        return carriageway ? ports_reached(*map, *carriageway) : std::vector<std::size_t>();
    }
    return piece.area() != nullptr ? exits_from(*piece.area(), entry) : std::vector<std::size_t>{1 - entry};
}

Leg leg_through(const Piece& piece, std::size_t entry, std::size_t exit, bool is_fork) {
    if (piece.course() != nullptr)
        return {piece.road.length(), piece.road.speed_limit};
    const double straight = distance(piece.ports[entry].position.plan(), piece.ports[exit].position.plan());
    const Road& road = piece.roads()[piece.map() != nullptr ? piece.tip_of(entry).road : 0];
    return {piece.map() != nullptr ? street_detour * straight : straight, road.speed_limit,
            is_fork || piece.map() != nullptr};
}

/// Where a way comes to that leaves by the port. Nothing where a closure cuts the piece.
std::optional<PiecePort> beyond_port(const LaidPiece& laid, std::size_t port) {
    return laid.standing.size() == 1 ? laid.joins[port] : std::nullopt;
}

} // namespace

Approaches::Approaches(const LaneNetwork& network, const World& world, Index from, double furthest,
                       const FixedList<Index, 12>& forks)
    : network_(network), furthest_(furthest), forks_(forks), steps_(network.lanes().size()) {
    using Visit = std::tuple<int, double, Index, Index, bool>; // changes, start, lane, and its step
    std::priority_queue<Visit, std::vector<Visit>, std::greater<>> open;
    std::vector<LastLane> last_lanes;
    open.emplace(0, 0.0, from, none, false);
    while (!open.empty()) {
        const auto [changes, start, index, before, is_change] = open.top();
        open.pop();
        const FlatLane& lane = network.lanes()[index];
        if (steps_[index] || start > furthest || (lane.is_turning_place && index != from))
            continue;
        steps_[index] = Step{before, is_change};
        if (entries_.try_emplace(network.note(index).piece, index).second)
            distances_[network.note(index).piece] = start;
        if (lane.is_sink)
            last_lanes.push_back({index, changes, start + lane.length});
        for (const Index next : lane.next)
            open.emplace(changes, start + lane.length, next, index, false);
        for (const Index other : lane.beside)
            if (other != none)
                open.emplace(changes + 1, start, other, index, true);
    }
    go_beyond(world, last_lanes);
}

void Approaches::go_beyond(const World& world, std::span<const LastLane> last_lanes) {
    std::multimap<std::pair<int, double>, std::pair<PieceId, FarEntry>> open; // by changes and start
    const auto go_on = [&](int changes, double start, FarEntry way, const Leg& leg, std::optional<PiecePort> next) {
        if (!next || start + leg.length > furthest_ || reaches(next->piece))
            return;
        way.legs.push_back(leg);
        way.port = next->port;
        open.emplace(std::pair(changes, start + leg.length), std::pair(next->piece, std::move(way)));
    };
    for (const auto& [lane, changes, end] : last_lanes) {
        const LaneNote& note = network_.note(lane);
        const LaidPiece* laid = world.find(note.piece);
        if (laid == nullptr)
            continue;
        if (const Piece& piece = *laid->piece; piece.course() != nullptr) {
            const std::size_t port = note.course_s[1] > note.course_s[0] ? end_port : begin_port;
            go_on(changes, end, {lane}, {std::abs(piece.port_s(port) - note.course_s[1]), piece.road.speed_limit},
                  beyond_port(*laid, port));
        } else if (note.exit_port) {
            go_on(changes, end, {lane}, {0, network_.lanes()[lane].speed}, beyond_port(*laid, *note.exit_port));
        }
    }
    while (!open.empty()) {
        const auto nearest = open.extract(open.begin());
        const auto& [changes, start] = nearest.key();
        const auto& [id, way] = nearest.mapped();
        if (!far_entries_.try_emplace(id, way).second)
            continue;
        distances_[id] = start;
        const LaidPiece& laid = *world.find(id);
        const std::vector<std::size_t> exits = ways_out(*laid.piece, way.port);
        for (const std::size_t exit : exits)
            go_on(changes, start, way, leg_through(*laid.piece, way.port, exit, exits.size() > 1),
                  beyond_port(laid, exit));
    }
}

std::vector<Index> Approaches::lanes_before(Index lane) const {
    std::vector<Index> lanes;
    for (Index at = lane; steps_[at]->before != none; at = steps_[at]->before)
        if (!steps_[at]->is_change)
            lanes.push_back(steps_[at]->before);
    std::ranges::reverse(lanes);
    return lanes;
}

Approach Approaches::to(PieceId piece) const {
    const auto far = far_entries_.find(piece);
    const Index last = far != far_entries_.end() ? far->second.last_lane : entries_.at(piece);
    std::vector<Index> lanes = lanes_before(last);
    // An area may be entered by several lanes, among which the driver's own way is to choose.
    if (lanes.empty() || far != far_entries_.end())
        lanes.push_back(last);
    LaneChain chain(network_, lanes.front(), 0);
    for (const Index lane : std::span(lanes).subspan(1))
        chain.append(lane);
    if (far != far_entries_.end())
        return {std::move(chain), far->second.legs, far->second.port};
    chain.extend(furthest_, [&](Index lane) {
        return (network_.note(lane).piece == piece ? 2 : 0) + (forks_.holds(lane) ? 1 : 0);
    });
    return {std::move(chain)};
}

} // namespace roadloom::traffic
