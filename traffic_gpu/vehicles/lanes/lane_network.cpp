// A round of the lane network: which sets come and go.
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

#include "network/courses/course_lanes.hpp"
#include "traffic_gpu/vehicles/kernels/others.hpp"

namespace roadloom::traffic {
namespace {

constexpr double keeping_margin = 30; // m more, for lanes that are there already
constexpr double urgent_margin = 200; // m beyond the view within which a map is written in one round

constexpr Effort piece_survey_effort = 80;
constexpr Effort block_survey_effort = 30;
constexpr Effort part_survey_effort = 200;
constexpr Effort course_lane_effort = 5000; // for sampling and fitting one
constexpr Effort writing_slice = 10000;
constexpr Effort writing_quota = 2000000; // for one set in a round, so that a large map holds up no other change
constexpr Effort lane_draining_effort = 40;
constexpr double draining_effort_per_metre = 5; // for the vehicles
constexpr Effort lane_switching_effort = 5;
constexpr Effort stitch_effort = 100;

} // namespace

double LaneNetwork::depth(Index lane) const {
    return sight_.depth(bounds(lane).centre) - bounds(lane).radius - longest_vehicle;
}

Job LaneNetwork::renew(RoundView view, bool is_whole) {
    Round round;
    co_yield survey(view, round);
    surveyed_ = view;
    co_yield write_blocks(view, is_whole, round);
    co_yield plan_seams(view, round);
    co_yield drain_blocks(round);
    if (round.coming.empty() && round.leaving.empty() && round.stitches.empty())
        co_return;
    co_yield commit(round);
    co_yield renew_reachability();
    for (Blocks::node_type& gone : round.leaving) {
        co_yield erase(gone.mapped().spans);
        gone = Blocks::node_type();
    }
}

/// Blocks and pieces are both in the order of the pieces' ids.
Job LaneNetwork::survey(const RoundView& view, Round& round) {
    SettledPieces settled(surveyed_, view, margin);
    auto each = blocks_.begin();
    const auto is_of = [&](PieceId id) { return each != blocks_.end() && std::get<0>(each->first) == id; };
    const auto leave = [&] {
        each->second.is_kept = false;
        for (const BlockSeam& seam : each->second.seams)
            if (const auto found = seams_.find(seam.key); found != seams_.end() && found->second == &seam)
                seams_.erase(found);
        round.leaving.push_back(blocks_.extract(each++));
        return effort_of(1 + round.leaving.back().mapped().seams.size(), part_survey_effort);
    };
    for (const LaidPiece& laid : *view.world.pieces) {
        const PieceId id = laid.piece->id;
        while (each != blocks_.end() && std::get<0>(each->first) < id)
            co_yield leave();
        Effort effort = piece_survey_effort;
        if (!settled.holds(laid)) {
            const auto before = each == blocks_.begin() ? blocks_.end() : std::prev(each);
            for (; is_of(id); ++each)
                each->second.is_kept = false;
            effort += keep_blocks(laid, view);
            each = before == blocks_.end() ? blocks_.begin() : std::next(before);
        }
        while (is_of(id)) {
            if (!each->second.is_kept) {
                effort += leave();
                continue;
            }
            if (!each->second.is_open)
                round.coming.push_back(&each->second);
            effort += block_survey_effort;
            ++each;
        }
        co_yield effort;
    }
    while (each != blocks_.end())
        co_yield leave();
}

/// Adds those that are missing.
Effort LaneNetwork::keep_blocks(const LaidPiece& laid, const RoundView& view) {
    const Piece& piece = *laid.piece;

    Effort effort = 0;
    const auto want = [&](const BlockKey& key, double gap) {
        effort += part_survey_effort;
        if (const auto found = blocks_.find(key); found != blocks_.end()) {
            found->second.is_kept = gap < margin + keeping_margin;
        } else if (gap < margin) {
            Block& block = blocks_[key];
            block.piece = laid.piece;
            block.writing = write_block(key, block);
        }
    };
    const double gap = view.sight.beyond_range(piece);
    if (gap > margin + keeping_margin)
        return 0;
    if (piece.model().is_rigid) {
        want({piece.id, 0, 0, {}}, gap);
        return effort;
    }
    for (const Range standing : laid.standing)
        for (const std::size_t stretch :
             stretches_near(piece, view.sight.eye(), view.sight.range() + margin + keeping_margin))
            if (const Range near = piece.stretch(stretch).s.within(standing); near.size() > 0)
                for (const CoursePart& part : course_parts(standing, near)) {
                    const Vec2 middle = piece.placement.to_world(piece.road.line->at(part.s.middle()).position);
                    want({piece.id, part.s.low, part.s.high, part.is_end},
                         view.sight.beyond_range(middle) - part.s.size() / 2);
                }
    return effort;
}

Job LaneNetwork::write_block(BlockKey key, Block& block) {
    const Piece& piece = *block.piece;
    const CoursePart part{{std::get<1>(key), std::get<2>(key)}, std::get<3>(key)};
    const bool is_rigid = piece.model().is_rigid;
    const std::shared_ptr<const LaneSet> set =
        is_rigid ? cache_->lanes_of(piece.network, piece.node_index)
                 : std::make_shared<const LaneSet>(flatten(course_lanes(piece.road, piece.model(), part), false));
    if (!is_rigid)
        co_yield effort_of(set->lanes.size(), course_lane_effort);
    co_yield write(*set, piece, block.spans);
    add_seams(*set, block);
    co_yield effort_of(block.seams.size(), part_survey_effort);
}

/// Leaves in `coming` those that are written whole.
Job LaneNetwork::write_blocks(const RoundView& view, bool is_whole, Round& round) {
    for (Block* block : round.coming) {
        for (Effort spent = 0; !block->writing.is_done();) {
            Effort left = writing_slice;
            block->writing.run(left);
            co_yield writing_slice - left;
            const bool had_quota = std::exchange(spent, spent + writing_slice - left) < writing_quota;
            if (had_quota && spent >= writing_quota && !is_whole && block->seams.empty() &&
                !view.sight.sees(*block->piece, block->piece->extent(), urgent_margin))
                break;
        }
        if (block->writing.is_done())
            block->writing = Job();
    }
    is_incomplete_ = std::erase_if(round.coming, [](const Block* block) { return !block->writing.is_done(); }) > 0;
}

Job LaneNetwork::drain_blocks(const Round& round) {
    for (const Blocks::node_type& gone : round.leaving) {
        const Span span = gone.mapped().spans.lanes;
        for (Index lane = span.first; gone.mapped().is_open && lane < span.first + span.count; ++lane) {
            drain(lane);
            co_yield lane_draining_effort + static_cast<Effort>(draining_effort_per_metre * lanes()[lane].length);
        }
    }
}

/// The one part that is never spread, so that vehicles meet no half-made link.
Effort LaneNetwork::commit(const Round& round) {
    std::size_t switched = 0;
    for (const Blocks::node_type& gone : round.leaving) {
        close(gone.mapped().spans.lanes);
        switched += gone.mapped().spans.lanes.count;
    }
    for (Block* block : round.coming) {
        block->is_open = true;
        open(fresh_.emplace_back(block->spans.lanes), block->piece->id);
        switched += block->spans.lanes.count;
    }
    for (const Stitch& stitch : round.stitches) {
        FlatLane& lane = edit(stitch.lane);
        (stitch.at_end ? lane.next : lane.previous) = stitch.links;
        (stitch.at_end ? lane.is_sink : edit_note(stitch.lane).is_source) = stitch.is_open;
    }
    has_changed_ = true;
    return effort_of(switched, lane_switching_effort) + effort_of(round.stitches.size(), stitch_effort);
}

} // namespace roadloom::traffic
