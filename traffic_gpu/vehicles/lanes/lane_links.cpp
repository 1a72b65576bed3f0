// A round of the lane network: how its sets are linked, and what each lane leads to.
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"
#include "traffic_gpu/vehicles/lanes/reachability.hpp"

namespace roadloom::traffic {
namespace {

constexpr double seam_gap = 1.2; // m between lanes that are sewn together

// m beyond the view from which on vehicles drive off the end of a road. A port whose next piece is missing may only be
// waiting for it, as roads behind the driver are laid late.
constexpr double dead_end_margin = 400;
constexpr double unlaid_margin = 180;

constexpr Effort sewn_seam_effort = 40;
constexpr Effort open_seam_effort = 600;
constexpr Effort reachability_checking_effort = 15;
constexpr Effort reachability_changing_effort = 100;

std::tuple<PieceId, int, double> port_key(PiecePort port) {
    return {port.piece, 0, static_cast<double>(port.port)};
}

std::tuple<PieceId, int, double> cut_key(PieceId piece, double s, bool is_high) {
    return {piece, is_high ? 2 : 1, s};
}

/// m beyond the view within which nobody drives off the lanes that end at a seam.
double closing_margin(const LaidPiece& laid, const Seam& seam) {
    if (!seam.port) {
        const auto ends_here = [&](Range part) { return part.low == seam.s || part.high == seam.s; };
        return std::ranges::any_of(laid.standing, ends_here) ? dead_end_margin : 0;
    }
    if (laid.joins[*seam.port])
        return 0;
    return laid.piece->node().ports[*seam.port].alternatives.empty() ? dead_end_margin : unlaid_margin;
}

} // namespace

void LaneNetwork::add_seams(const LaneSet& set, Block& block) {
    const PieceId id = block.piece->id;
    for (const Seam& own : set.seams) {
        BlockSeam& seam = block.seams.emplace_back(
            BlockSeam{own, own.port ? port_key({id, *own.port}) : cut_key(id, own.s, own.is_high), &block});
        for (Index& lane : seam.starts)
            lane += block.spans.lanes.first;
        for (Index& lane : seam.ends)
            edit_note(lane += block.spans.lanes.first).exit_port = seam.port;
    }
    for (const BlockSeam& seam : block.seams)
        seams_[seam.key] = &seam;
}

Job LaneNetwork::plan_seams(const RoundView& view, Round& round) {
    auto laid = view.world.pieces->begin();
    for (auto& each : blocks_) {
        while (laid->piece->id != std::get<0>(each.first))
            ++laid;
        for (BlockSeam& seam : each.second.seams)
            co_yield plan_seam(*laid, seam, view, round);
    }
}

/// Links a seam's lanes to its partner's. Without one, they lead out of the network if they are far enough off.
Effort LaneNetwork::plan_seam(const LaidPiece& laid, BlockSeam& seam, const RoundView& view, Round& round) {
    const SeamKey wanted = seam.port ? port_key(laid.joins[*seam.port].value_or(PiecePort{}))
                                     : cut_key(std::get<0>(seam.key), seam.s, !seam.is_high);
    if (seam.partner != nullptr && seam.partner->key == wanted && seam.partner->block->is_kept)
        return sewn_seam_effort;
    const auto found = seams_.find(wanted);
    const BlockSeam* other = seam.partner = found != seams_.end() ? found->second : nullptr;

    const auto place = [&](Index lane, bool at_end) {
        return plan_point(lanes()[lane], arrays().knots, at_end ? lanes()[lane].length : 0).place;
    };
    const double closes_within = closing_margin(laid, seam);
    for (const bool at_end : {true, false})
        for (const Index lane : at_end ? seam.ends : seam.starts) {
            const Vec3 own = place(lane, at_end);
            Links links;
            if (other != nullptr)
                for (const Index candidate : at_end ? other->starts : other->ends)
                    if (norm(place(candidate, !at_end) - own) < seam_gap)
                        links.add(candidate);
            const FlatLane& its = lanes()[lane];
            const bool is_open =
                other == nullptr && !its.is_turning_place && view.sight.depth(own.plan()) > closes_within;
            if (at_end ? links != its.next || is_open != its.is_sink
                       : links != its.previous || is_open != note(lane).is_source)
                round.stitches.push_back({lane, at_end, is_open, links});
        }
    return open_seam_effort;
}

Job LaneNetwork::renew_reachability() {
    std::vector<LaneReach> futures;
    co_yield find_reachability(*this, futures);
    for (Index index = 0; index < futures.size(); ++index) {
        co_yield reachability_checking_effort;
        if (!is_in_service(index))
            continue;
        const LaneReach& future = futures[index];
        const FlatLane& lane = lanes()[index];
        edit_note(index).to_dead_end = future.to_dead_end;
        if (std::tuple(lane.reachability, lane.takes_trucks, lane.changes_needed, lane.ending_beside,
                       lane.ends_towards) == std::tuple(future.reachability, future.takes_trucks, future.changes_needed,
                                                        future.ending_beside, future.ends_towards))
            continue;
        // Vehicles that were about to drive off a road's end do so now, as they could not stop.
        if (lane.reachability == Reachability::way_on && future.reachability != lane.reachability &&
            future.to_dead_end < dead_end_margin && depth(index) > 0)
            empty(index);
        // Where a road that ended goes on now, those who were turning round would be in the way.
        if (lane.reachability == Reachability::stranded && future.reachability > Reachability::turning_place)
            for (const Index before : lane.previous)
                for (const Index loop : lanes()[before].next)
                    if (lanes()[loop].is_turning_place && lanes()[loop].reachability == Reachability::turning_place &&
                        depth(loop) > 0 && depth(before) > 0) {
                        empty(before);
                        empty(loop);
                    }
        FlatLane& edited = edit(index);
        edited.reachability = future.reachability;
        edited.takes_trucks = future.takes_trucks;
        edited.changes_needed = future.changes_needed;
        edited.ending_beside = future.ending_beside;
        edited.ends_towards = future.ends_towards;
        has_changed_ = true;
        co_yield reachability_changing_effort;
    }
}

} // namespace roadloom::traffic
