#include "traffic_gpu/flocks/territory.hpp"

#include "base/ranges.hpp"
#include "instantiation/scenery/nearby_roads.hpp"

#include <utility>

namespace roadloom {
namespace {

using traffic::Effort;
using traffic::effort_of;
using traffic::Job;
using traffic::RoundView;

constexpr double listing_interval = 50; // m that the driver moves
constexpr double pasture_spacing = 4;   // m between the heights that are read
constexpr double exploring_stride = 5;  // m that the driver moves between rounds

constexpr Effort exploring_effort = 80000; // in a step at 60 Hz
constexpr Effort wild_piece_effort = 20;
constexpr Effort wild_stretch_effort = 200;
constexpr Effort claimant_effort = 20;
constexpr Effort flock_choice_effort = 8000;
constexpr Effort herd_choice_effort = 100000;
constexpr Effort road_check_effort = 10000;

/// The m of road that share the birds of a view. A road that leads out of it counts as if it ran right through, so that
/// the birds do not crowd together where it begins.
Job road_in_view(std::span<const LaidStretch> stretches, Sight sight, double& length) {
    bool leads_out = false;
    for (const LaidStretch& stretch : stretches) {
        const Range s = stretch.s();
        const bool is_in =
            sight.beyond_range(road_point(stretch.piece(), stretch.road(), s.middle(), 0).position.plan()) < 0;
        length += is_in ? s.size() : 0;
        leads_out = leads_out || !is_in;
        co_yield wild_stretch_effort;
    }
    length = std::max(length, leads_out ? 2 * sight.range() : stretch_length);
}

/// Those with land beside them.
Job stretches_around(const World& world, Vec2 eye, double radius, std::vector<LaidStretch>& found) {
    for (const LaidPiece& laid : *world.pieces) {
        const std::vector<std::size_t> near = stretches_near(*laid.piece, eye, radius);
        for (const std::size_t index : near)
            if (const LaidStretch stretch{&laid, index};
                laid.piece->lands[stretch.road()].exists && laid.stands(laid.piece->stretch(index)))
                found.push_back(stretch);
        co_yield wild_piece_effort + effort_of(near.size(), wild_stretch_effort);
    }
}

Effort effort_of_roads(const World& world) {
    return road_check_effort + effort_of(world.pieces->size(), wild_piece_effort);
}

} // namespace

Territory::Territory(CrowdLayer layer, const World& world)
    : layer_(layer), ground_(world), rounds_(exploring_stride, exploring_effort) {}

void Territory::explore(const Frame& frame) {
    const bool is_start = frame.step == 0;
    const auto start = [this, is_start](RoundView view) { return survey(std::move(view), is_start); };
    if (is_start)
        rounds_.catch_up(frame, start);
    else
        rounds_.step(frame, start);
}

Job Territory::list_stretches(const RoundView& view) {
    listed_at_ = view.sight.eye();
    std::vector<LaidStretch> near;
    co_yield stretches_around(view.world, view.sight.eye(),
                              view.sight.range() + home_range_gap::surveyed + home_range_reach, near);
    for (auto& each : tracts_)
        each.second.is_near = false;
    const bool are_birds = layer_ == CrowdLayer::birds;
    double length = 0;
    for (const LaidStretch& stretch : near) {
        const Piece& piece = stretch.piece();
        const bool is_new = !tracts_.contains({piece.id, stretch.index});
        Tract& tract = tracts_[{piece.id, stretch.index}];
        tract.is_near = true;
        co_yield wild_stretch_effort;
        if (!is_new)
            continue;
        if (are_birds && length == 0)
            co_yield road_in_view(near, view.sight, length);
        for (RangeChoices& choices : are_birds ? flock_home_ranges(piece, stretch.index, length, view.sight.range())
                                               : herd_home_ranges(piece, stretch.index))
            tract.claimants.push_back({std::move(choices)});
        co_yield are_birds ? effort_of(1 + tract.claimants.size(), flock_choice_effort)
                           : static_cast<Effort>(piece.crowds().herds * stretch.s().size() / 1000 * herd_choice_effort);
    }
    std::erase_if(tracts_, [](const auto& each) {
        return !each.second.is_near &&
               std::ranges::none_of(each.second.claimants, [](const Claimant& one) { return one.placed != nullptr; });
    });
}

Job Territory::check_roads(const RoundView& view) {
    for (auto& each : tracts_)
        for (Claimant& claimant : each.second.claimants) {
            PlacedRange* const placed = claimant.placed.get();
            if (placed == nullptr || view.sight.depth(placed->home_range.disc) <=
                                         -2 * placed->home_range.disc.radius - home_range_gap::unseen)
                continue;
            const Key roads = roads_around(view.world, placed->home_range);
            placed->has_new_roads |= std::exchange(placed->roads, roads) != roads;
            co_yield effort_of_roads(view.world);
        }
}

/// Placed ranges may be given up while it pauses, but no claimant comes or goes.
Job Territory::survey(RoundView view, bool is_start) {
    const bool has_new_roads = ground_.world().pieces != view.world.pieces;
    ground_.set_world(view.world);
    if (has_new_roads)
        co_yield check_roads(view);
    if (has_new_roads || !listed_at_ || distance(view.sight.eye(), *listed_at_) >= listing_interval)
        co_yield list_stretches(view);
    for (auto& each : tracts_) {
        for (Claimant& claimant : each.second.claimants) {
            const auto gap = [&] { return view.sight.depth(claimant.choices.front().disc); };
            while (!claimant.placed && each.second.is_near && !claimant.choices.empty() &&
                   (is_start || gap() > home_range_gap::unseen) && gap() < home_range_gap::surveyed) {
                const LaidPiece& laid = *view.world.find(each.first.first);
                co_yield settle(claimant, laid, laid.piece->stretch(each.first.second).road,
                                gap() < home_range_gap::final);
            }
            const std::shared_ptr<PlacedRange> placed = claimant.placed;
            if (placed && !placed->is_final && gap() < home_range_gap::final) {
                placed->is_final = true;
                co_yield read_heights(*placed);
            }
        }
        co_yield effort_of(1 + each.second.claimants.size(), claimant_effort);
    }
}

/// Tries the claimant's first choice.
Job Territory::settle(Claimant& claimant, const LaidPiece& laid, std::size_t road, bool is_final) {
    const HomeRange& home_range = claimant.choices.front();
    const bool is_flock = layer_ == CrowdLayer::birds;
    const bool has_room = is_flock || (meets(laid.grounded(road), {home_range.place.s, home_range.place.s}) &&
                                       is_clear_of_roads(ground_, home_range));
    const auto placed = std::make_shared<PlacedRange>();
    placed->home_range = home_range;
    placed->roads = roads_around(ground_.world(), home_range);
    placed->is_final = is_final;
    co_yield (is_flock ? 1 : 5) * effort_of_roads(ground_.world());
    if (has_room)
        co_yield read_heights(*placed);
    if (!has_room || (!is_flock && !placed->heights.is_gentle())) {
        claimant.choices.erase(claimant.choices.begin());
        co_return;
    }
    if (!is_flock)
        co_yield find_objects(ground_.world(), home_range, placed->obstacles);
    claimant.placed = placed;
}

Job Territory::read_heights(PlacedRange& placed) {
    if (layer_ == CrowdLayer::birds)
        return find_flight_floor(ground_, placed.home_range, placed.floor);
    return placed.heights.read(ground_, placed.home_range.disc, pasture_spacing);
}

std::vector<std::shared_ptr<const PlacedRange>> Territory::placed_ranges(const Frame& frame) {
    std::vector<std::shared_ptr<const PlacedRange>> found;
    for (auto& [name, tract] : tracts_) {
        for (Claimant& claimant : tract.claimants) {
            if (!claimant.placed)
                continue;
            PlacedRange& placed = *claimant.placed;
            const double gap = frame.sight().depth(placed.home_range.disc);
            // A road comes only 100 m or more beyond the view, so it may shape the ground of one in view, but no more.
            const bool has_new_roads = std::exchange(placed.has_new_roads, false);
            if (has_new_roads) {
                placed.is_final = false;
                rounds_.repeat();
            }
            if (gap > home_range_gap::leaving || (has_new_roads && gap > home_range_gap::unseen))
                claimant.placed.reset();
            else
                found.push_back(claimant.placed);
        }
    }
    return found;
}

} // namespace roadloom
