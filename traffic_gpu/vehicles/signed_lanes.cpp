#include "traffic_gpu/vehicles/signed_lanes.hpp"

#include <set>

namespace roadloom::traffic {
namespace {

constexpr double sign_notice = 300; // m before a closed lane in which it is left

bool is_for(const LaneOrder& order, const LaneNote& note) {
    return order.piece == note.piece && order.road == note.origin.road && order.lane == note.origin.id &&
           order.s.contains((note.origin.s[0] + note.origin.s[1]) / 2);
}

/// The side of the nearest lane that is open and goes on. -1 where there is none.
int side_to_open_lane(std::span<const FlatLane> lanes, const std::set<Index>& closed, Index from) {
    for (std::array<Index, 2> at = lanes[from].beside; at != std::array{none, none};)
        for (const int side : {inward, outward}) {
            const Index other = at.at(side);
            if (other == none)
                continue;
            if (!closed.contains(other) && lanes[other].ends_towards < 0)
                return side;
            at.at(side) = lanes[other].beside.at(side);
        }
    return -1;
}

/// For the lanes that lead to the first of a closed stretch.
void warn_before(std::span<const FlatLane> lanes, Index first, std::int8_t side, LaneGuidance& guidance) {
    double run = 0;
    for (Index at = first; run < sign_notice && lanes[at].previous.count == 1; run += lanes[at].length) {
        at = lanes[at].previous.items[0];
        if (lanes[at].beside.at(side) == none)
            return;
        guidance[at].leave_to = side;
        guidance[at].is_last_open = run == 0;
    }
}

} // namespace

void obey_gantries(const LaneNetwork& network, std::span<const LaneOrder> orders, LaneGuidance& guidance) {
    const std::span<const FlatLane> lanes = network.lanes();
    std::set<Index> closed;
    for (Index lane = 0; !orders.empty() && lane < lanes.size(); ++lane)
        for (const LaneOrder& order : orders) {
            if (!is_for(order, network.note(lane)))
                continue;
            if (std::isfinite(order.speed_limit))
                guidance[lane].limit = static_cast<float>(order.speed_limit);
            if (order.is_closed)
                closed.insert(lane);
        }
    for (const Index lane : closed) {
        const auto side = static_cast<std::int8_t>(side_to_open_lane(lanes, closed, lane));
        if (side < 0)
            continue;
        guidance[lane].leave_to = side;
        if (std::ranges::none_of(lanes[lane].previous, [&](Index before) { return closed.contains(before); }))
            warn_before(lanes, lane, side, guidance);
    }
}

} // namespace roadloom::traffic
