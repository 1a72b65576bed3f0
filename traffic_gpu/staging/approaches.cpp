#include "traffic_gpu/staging/approaches.hpp"

#include <queue>

namespace roadloom::traffic {

Approaches::Approaches(const LaneNetwork& network, Index from, double furthest, const Few<Index, 12>& forks)
    : network_(network), furthest_(furthest), forks_(forks), steps_(network.lanes().size()) {
    using Visit = std::tuple<int, double, Index, Index, bool>; // changes, start, lane, and its step
    std::priority_queue<Visit, std::vector<Visit>, std::greater<>> open;
    open.emplace(0, 0.0, from, none, false);
    while (!open.empty()) {
        const auto [changes, start, index, before, is_change] = open.top();
        open.pop();
        const FlatLane& lane = network.lanes()[index];
        if (steps_[index] || start > furthest || (lane.is_turning_place && index != from))
            continue;
        steps_[index] = Step{before, is_change};
        entries_.try_emplace(network.note(index).piece, index);
        for (const Index next : lane.next)
            open.emplace(changes, start + lane.length, next, index, false);
        for (const Index other : lane.beside)
            if (other != none)
                open.emplace(changes + 1, start, other, index, true);
    }
}

LaneChain Approaches::through(PieceId piece) const {
    std::vector<Index> backward{entries_.at(piece)};
    for (Index at = backward.back(); steps_[at]->before != none; at = steps_[at]->before)
        if (!steps_[at]->is_change)
            backward.push_back(steps_[at]->before);
    LaneChain chain(network_, backward.back(), 0);
    // An area may be entered by several lanes, among which the driver's own way is to choose.
    for (auto index = std::ssize(backward) - 2; index > 0; --index)
        chain.append(backward[static_cast<std::size_t>(index)]);
    chain.extend(furthest_, [&](Index lane) {
        return (network_.note(lane).piece == piece ? 2 : 0) + (forks_.holds(lane) ? 1 : 0);
    });
    return chain;
}

} // namespace roadloom::traffic
