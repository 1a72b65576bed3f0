#include "experiment/actors/approaches.hpp"

#include "base/assert.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"

#include <queue>

namespace roadloom::traffic {
namespace {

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
        entries_.try_emplace(network.note(index).element(), index, start);
        if (lane.is_sink)
            last_lanes.push_back({index, changes, start + lane.length});
        // To leave the way that the driver is known to take counts as a change.
        const bool is_known = std::ranges::any_of(lane.next, [&](Index next) { return forks.holds(next); });
        for (const Index next : lane.next)
            open.emplace(changes + (is_known && !forks.holds(next) ? 1 : 0), start + lane.length, next, index, false);
        for (const Index other : lane.beside)
            if (other != none)
                open.emplace(changes + 1, start, other, index, true);
    }
    go_beyond(world, last_lanes);
}

void Approaches::go_beyond(const World& world, std::span<const LastLane> last_lanes) {
    std::multimap<std::pair<int, double>, std::pair<PieceId, FarEntry>> open; // by changes and start
    const auto go_on = [&](int changes, double start, FarEntry way, const Leg& leg, std::optional<PiecePort> next) {
        if (!next || start + leg.length > furthest_ || far_entries_.contains(next->piece))
            return;
        if (const auto known = entries_.lower_bound({next->piece});
            known != entries_.end() && known->first.piece == next->piece)
            return;
        way.legs.push_back(leg);
        way.port = next->port;
        way.distance = start + leg.length;
        open.emplace(std::pair(changes, start + leg.length), std::pair(next->piece, std::move(way)));
    };
    for (const auto& [lane, changes, end] : last_lanes) {
        const LaneNote& note = network_.note(lane);
        const LaidPiece* laid = world.find(note.piece);
        if (laid == nullptr)
            continue;
        // Short of a port, lanes end only on a piece that is one long road.
        const Road& road = laid->piece->roads()[note.origin.road];
        const std::size_t road_end = note.origin.runs_with_s() ? end_port : begin_port;
        go_on(changes, end, {lane}, {std::abs(road.s_of(road_end) - note.origin.s[1]), road.speed_limit},
              beyond_port(*laid, note.exit_port.value_or(road_end)));
    }
    while (!open.empty()) {
        const auto nearest = open.extract(open.begin());
        const auto& [changes, start] = nearest.key();
        const auto& [id, way] = nearest.mapped();
        if (!far_entries_.try_emplace(id, way).second)
            continue;

        const LaidPiece& laid = *world.find(id);
        const std::vector<std::size_t> exits = exits_of(laid.piece->node(), way.port);
        for (const std::size_t exit : exits) {
            const Transit through = transit_between(*laid.piece, way.port, exit);
            go_on(changes, start, way, {through.length, through.speed_limit, through.has_forks || exits.size() > 1},
                  beyond_port(laid, exit));
        }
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

double Approaches::distance_to(RoadElement goal) const {
    return entries_.contains(goal) ? entries_.at(goal).second : far_entries_.at(goal.piece).distance;
}

Approach Approaches::to(RoadElement goal) const {
    ROADLOOM_ASSERT(reaches(goal));
    const auto far = far_entries_.find(goal.piece);
    const Index last = far != far_entries_.end() ? far->second.last_lane : entries_.at(goal).first;
    std::vector<Index> lanes = lanes_before(last);
    // A junction may be entered by several lanes, among which the driver's own way is to choose.
    if (lanes.empty() || far != far_entries_.end())
        lanes.push_back(last);
    LaneChain chain(network_, lanes.front(), 0);
    for (const Index lane : std::span(lanes).subspan(1))
        chain.append(lane);
    if (far != far_entries_.end())
        return {std::move(chain), far->second.legs, far->second.port};
    chain.extend(furthest_, [&](Index lane) {
        return (network_.note(lane).element() == goal ? 2 : 0) + (forks_.holds(lane) ? 1 : 0);
    });
    return {std::move(chain)};
}

} // namespace roadloom::traffic
