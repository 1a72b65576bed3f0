#include "traffic_gpu/pedestrians/walkway_network.hpp"

#include "base/ranges.hpp"
#include "instantiation/roadside/signs.hpp"
#include "traffic_gpu/vehicles/kernels/others.hpp"

namespace roadloom::traffic {
namespace {

// m beyond the view. A crossing needs the pavements at both of its ends.
constexpr double crossing_margin = 60;
constexpr double pavement_margin = 110;
constexpr double forgetting_margin = 30; // m more, for what is there already

constexpr double sweep_margin = 0.55; // m from a vehicle to the middle of a cell
constexpr double post_margin = 0.35;  // m

constexpr Effort walked_piece_effort = 60;
constexpr Effort walked_stretch_effort = 400;
constexpr Effort site_effort = 40;
constexpr Effort turning_check_effort = 15;
constexpr Effort row_effort = 200;
constexpr Effort crosswalk_search_effort = 10000;
constexpr Effort lane_search_effort = 4000;
constexpr Effort sweep_patch_effort = 150;
constexpr Effort barring_test_effort = 8;
constexpr Effort sewing_effort = 6000;
constexpr Effort new_crossing_effort = 25000;

double beyond_range(const Crosswalk& crosswalk, const Sight& sight) {
    return sight.beyond_range(lerp(crosswalk.ends[0], crosswalk.ends[1], 0.5).plan());
}

} // namespace

WalkwayNetwork::Blocks::iterator WalkwayNetwork::drop_block(Blocks::iterator block, std::vector<Index>& leaving) {
    std::ranges::copy(block->second.pavements, std::back_inserter(leaving));
    for (const CrossingSite& site : block->second.sites)
        if (site.way.value_or(none) != none)
            leaving.push_back(*site.way);
    return blocks_.erase(block);
}

Job WalkwayNetwork::survey_piece(const LaidPiece& laid, const RoundView& view, std::vector<Index>& leaving) {
    const PieceId id = laid.piece->id;
    const double range = view.sight.range() + pavement_margin;
    const std::vector<std::size_t> kept = walked_stretches(*laid.piece, view.sight.eye(), range + forgetting_margin);
    co_yield effort_of(1 + kept.size() / 4, walked_stretch_effort);
    for (auto each = blocks_.lower_bound({id, 0}); each != blocks_.end() && each->first.first == id;) {
        const std::size_t stretch = each->first.second;
        const bool stays =
            std::ranges::binary_search(kept, stretch) && laid.standing_parts(stretch) == each->second.standing;
        each = stays ? std::next(each) : drop_block(each, leaving);
        co_yield walked_stretch_effort / 4;
    }
    const std::vector<std::size_t> wanted = walked_stretches(*laid.piece, view.sight.eye(), range);
    co_yield effort_of(1 + wanted.size() / 4, walked_stretch_effort);
    for (const std::size_t stretch : wanted) {
        if (!blocks_.contains({id, stretch}))
            missing_.emplace_back(&laid, stretch);
        co_yield walked_stretch_effort / 4;
    }
}

/// `leaving` is sorted, and gets the crossings that go.
Job WalkwayNetwork::survey_sites(const RoundView& view, std::vector<Index>& leaving) {
    const std::vector<Index> gone = leaving;
    const auto leads_nowhere = [&](const WalkwayLink& link) { return std::ranges::binary_search(gone, link.to); };
    for (auto& each : blocks_) {
        for (CrossingSite& site : each.second.sites) {
            const bool is_laid = site.way.value_or(none) != none;
            if (beyond_range(site.crosswalk, view.sight) > crossing_margin + forgetting_margin ||
                (is_laid && !gone.empty() &&
                 std::ranges::any_of(std::span(set_.ways()[*site.way].links).first(2), leads_nowhere))) {
                if (is_laid)
                    leaving.push_back(*site.way);
                site.way.reset();
            }
            if (!site.way)
                open_sites_.push_back(&site);
        }
        co_yield effort_of(1 + each.second.sites.size(), site_effort);
    }
}

Job WalkwayNetwork::survey(const RoundView& view, std::vector<Index>& leaving) {
    for (auto each = blocks_.begin(); each != blocks_.end();) {
        const PieceId id = each->first.first;
        each = view.world.find(id) == nullptr ? drop_block(each, leaving) : blocks_.lower_bound({id + 1, 0});
        co_yield 3 * walked_piece_effort;
    }
    SettledPieces settled(surveyed_, view, pavement_margin);
    for (const LaidPiece& laid : *view.world.pieces) {
        const Piece& piece = *laid.piece;
        const auto is_beyond = [&](const RoundView& from) {
            return from.sight.beyond_range(piece) > pavement_margin + forgetting_margin;
        };
        if (!(is_beyond(view) && is_beyond(surveyed_)) && !settled.holds(laid))
            co_yield survey_piece(laid, view, leaving);
        co_yield walked_piece_effort;
    }
    surveyed_ = view;
    std::ranges::sort(leaving);
    co_yield survey_sites(view, leaving);
    std::ranges::sort(leaving);
}

void WalkwayNetwork::remove(std::span<const Index> ways, LaneNetwork& lanes) {
    for (const Index way : ways) {
        gates_.remove(way);
        if (crossings_.erase(way) > 0)
            lanes.hold(way, {});
    }
    set_.remove(ways);
}

Job WalkwayNetwork::bar_lane(const LaneNetwork& lanes, Index lane, const std::vector<Index>& ways) {
    const std::vector<Patch> sweep = sweep_of(lanes, lane);
    co_yield effort_of(sweep.size(), sweep_patch_effort);
    for (const Index way : ways)
        co_yield effort_of(set_.bar(way, sweep, sweep_margin), barring_test_effort);
}

Job WalkwayNetwork::bar_turning_places(const LaneNetwork& lanes, std::vector<Index>& barred) {
    std::set<std::array<double, 3>> in_use;
    for (Index lane = 0; lane < lanes.lanes().size(); ++lane) {
        co_yield turning_check_effort;
        if (!lanes.lanes()[lane].is_turning_place || !lanes.is_in_service(lane) || !may_sweep_pavements(lanes, lane))
            continue;
        if (turning_places_.contains(*in_use.insert(lanes.lanes()[lane].origin).first))
            continue;
        const Outline bounds = lane_bounds(lanes, lane);
        std::vector<Index> near = set_.ways_near({bounds.centre, bounds.radius});
        std::erase_if(near, [&](Index way) { return set_.ways()[way].is_crossing; });
        std::ranges::copy(near, std::back_inserter(barred));
        if (!near.empty())
            co_yield bar_lane(lanes, lane, near);
    }
    turning_places_ = std::move(in_use);
}

Job WalkwayNetwork::lay_pavements(const LaneNetwork& lanes, std::vector<NewPavement>& added) {
    for (const auto& block : missing_)
        co_yield add_block(*block.first, block.second, added);
    missing_.clear();
    std::map<Index, std::vector<Index>> swept; // the pavements by lane
    for (const NewPavement& pavement : added) {
        const Disc bounds = set_.bounds(pavement.way);
        for (const Index lane : lanes.lanes_near({bounds.centre, bounds.radius + longest_vehicle + 2}))
            if (swept.contains(lane) || may_sweep_pavements(lanes, lane))
                swept[lane].push_back(pavement.way);
        co_yield lane_search_effort;
    }
    for (const auto& each : swept)
        co_yield bar_lane(lanes, each.first, each.second);
}

Job WalkwayNetwork::add_block(const LaidPiece& laid, std::size_t stretch, std::vector<NewPavement>& added) {
    const Piece& piece = *laid.piece;
    Block& block = blocks_[{piece.id, stretch}];
    block.standing = laid.standing_parts(stretch);
    const double per_metre = people_per_metre(piece);
    const auto add_pavements = [&](std::size_t road, Range s) {
        std::size_t rows = 1;
        for (const Ribbon& ribbon : pavement_ribbons(piece, road, s)) {
            added.push_back({block.pavements.emplace_back(set_.add(ribbon, false)), per_metre * ribbon.length,
                             piece.key.with("pedestrians").with(stretch).with(block.pavements.size())});
            gates_.add(set_, block.pavements.back(), piece, {road, s});
            rows += ribbon.rows.size();
        }
        return effort_of(rows, row_effort);
    };
    for (const Stretch& part : block.standing)
        co_yield add_pavements(part.road, part.s);
    std::vector<Patch> posts;
    for (const SignPost& post : entry_posts(piece))
        posts.push_back({Outline::disc(post.foot.plan(), 0.05), post.foot.z});
    for (std::size_t i = 0; i < block.pavements.size() && !posts.empty(); ++i)
        co_yield effort_of(set_.bar(block.pavements[i], posts, post_margin), barring_test_effort);
    for (const Crosswalk& crosswalk : crosswalks_of(piece, stretch))
        block.sites.push_back({crosswalk, null_unless(crosswalk.pedestrian_group.has_value(),
                                                      SignalId{piece.id, crosswalk.pedestrian_group.value_or(0)})});
    for (CrossingSite& site : block.sites)
        open_sites_.push_back(&site);
    co_yield crosswalk_search_effort;
}

Job WalkwayNetwork::join(const RoundView& view, const std::vector<NewPavement>& added) {
    for (const NewPavement& pavement : added) {
        set_.sew(pavement.way);
        co_yield sewing_effort;
    }
    for (CrossingSite* site : open_sites_) {
        if (beyond_range(site->crosswalk, view.sight) > crossing_margin)
            continue;
        const auto crossing = set_.add_crossing(site->crosswalk.ends);
        site->way = crossing ? crossing->first : none;
        if (crossing)
            crossings_.try_emplace(crossing->first, crossing->second, site->crosswalk.is_marked, site->light);
        co_yield new_crossing_effort;
    }
    open_sites_.clear();
}

} // namespace roadloom::traffic
