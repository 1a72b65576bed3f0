#include "traffic_gpu/wildlife/territory.hpp"

#include "instantiation/scenery/nearby_roads.hpp"
#include "network/basics/ranges.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double listing_interval = 50; // m that the driver moves
constexpr double pasture_spacing = 4;   // m between the heights that are read

/// The m of road that share the birds of a view. A road that leads out of it counts as if it ran right through, so that
/// the birds do not crowd together where it begins.
double road_in_view(std::span<const LaidStretch> stretches, Vec2 eye, double visibility) {
    double length = 0;
    bool leads_out = false;
    for (const LaidStretch& stretch : stretches) {
        const Range s = stretch.s();
        const bool is_in =
            distance(road_point(stretch.piece(), stretch.road(), s.middle(), 0).position.plan(), eye) < visibility;
        length += is_in ? s.size() : 0;
        leads_out = leads_out || !is_in;
    }
    return std::max(length, leads_out ? 2 * visibility : stretch_length);
}

/// Those with land beside them.
std::vector<LaidStretch> stretches_around(const World& world, Vec2 eye, double radius) {
    std::vector<LaidStretch> found;
    for (const LaidPiece& laid : *world.pieces)
        for (const std::size_t index : stretches_near(*laid.piece, eye, radius))
            if (const LaidStretch stretch{&laid, index};
                laid.piece->lands[stretch.road()].exists && (laid.piece->map() || meets(laid.standing, stretch.s())))
                found.push_back(stretch);
    return found;
}

} // namespace

void Territory::list_stretches(const Frame& frame) {
    const Vec2 eye = frame.driver.position.plan();
    if (frame.world.pieces == listed_ && distance(eye, listed_at_) < listing_interval)
        return;
    listed_ = frame.world.pieces;
    listed_at_ = eye;
    const std::vector<LaidStretch> near =
        stretches_around(frame.world, eye, frame.visibility + haunt_gap::surveyed + haunt_reach);
    for (auto& [name, tract] : tracts_)
        tract.is_near = false;
    std::optional<double> length;
    for (const LaidStretch& stretch : near) {
        const Piece& piece = stretch.piece();
        const auto [found, is_new] = tracts_.try_emplace({piece.id, stretch.index});
        found->second.is_near = true;
        if (!is_new)
            continue;
        if (layer_ == CrowdLayer::birds && !length)
            length = road_in_view(near, eye, frame.visibility);
        for (HauntChoices& choices :
             length ? flock_haunts(piece, stretch.index, *length, frame.visibility) : herd_haunts(piece, stretch.index))
            found->second.claimants.push_back({std::move(choices)});
    }
    std::erase_if(tracts_, [](const auto& each) {
        return !each.second.is_near &&
               std::ranges::none_of(each.second.claimants, [](const Claimant& one) { return one.lair != nullptr; });
    });
}

void Territory::explore(const Frame& frame, bool is_start) {
    ground_.set_world(frame.world);
    list_stretches(frame);
    const Vec2 eye = frame.driver.position.plan();
    bool has_time = true;
    for (auto& [name, tract] : tracts_) {
        for (Claimant& claimant : tract.claimants) {
            const auto gap = [&] { return claimant.choices.front().gap(eye, frame.visibility); };
            const auto is_due = [&](double from, double urgent) {
                return gap() < from && (is_start || gap() < urgent || std::exchange(has_time, false));
            };
            while (!claimant.lair && tract.is_near && !claimant.choices.empty() &&
                   (is_start || gap() > haunt_gap::unseen) && is_due(haunt_gap::surveyed, 2 * haunt_gap::final)) {
                const LaidPiece& laid = *frame.world.find(name.first);
                settle(claimant, laid, laid.piece->stretch(name.second).road, gap());
            }
            if (claimant.lair && !claimant.lair->is_final && is_due(haunt_gap::final, haunt_gap::unseen)) {
                read_heights(*claimant.lair);
                claimant.lair->is_final = true;
            }
        }
    }
}

/// Tries the claimant's first choice.
void Territory::settle(Claimant& claimant, const LaidPiece& laid, std::size_t road, double gap) {
    const Haunt& haunt = claimant.choices.front();
    const bool is_flock = layer_ == CrowdLayer::birds;
    if (is_flock || (meets(laid.grounded(road), {haunt.place.s, haunt.place.s}) && is_clear_of_roads(ground_, haunt))) {
        Lair lair{.haunt = haunt, .roads = roads_around(ground_.world(), haunt), .is_final = gap < haunt_gap::final};
        read_heights(lair);
        if (is_flock || lair.heights.is_gentle()) {
            if (!is_flock)
                lair.obstacles = objects_in(ground_.world(), haunt);
            claimant.lair = std::make_shared<Lair>(std::move(lair));
            return;
        }
    }
    claimant.choices.erase(claimant.choices.begin());
}

void Territory::read_heights(Lair& lair) {
    if (layer_ == CrowdLayer::birds)
        lair.floor = flight_floor(ground_, lair.haunt);
    else
        lair.heights = HeightPatch(ground_, lair.haunt.disc, pasture_spacing);
}

std::vector<std::shared_ptr<const Lair>> Territory::lairs(const Frame& frame) {
    ground_.set_world(frame.world);
    const bool has_new_roads = std::exchange(checked_, frame.world.pieces) != frame.world.pieces;
    std::vector<std::shared_ptr<const Lair>> found;
    for (auto& [name, tract] : tracts_) {
        for (Claimant& claimant : tract.claimants) {
            if (!claimant.lair)
                continue;
            Lair& lair = *claimant.lair;
            const double gap = lair.haunt.gap(frame.driver.position.plan(), frame.visibility);
            const bool may_change = has_new_roads && gap > -2 * lair.haunt.disc.radius - haunt_gap::unseen;
            const Key roads = may_change ? roads_around(frame.world, lair.haunt) : lair.roads;
            if (gap > haunt_gap::leaving || (roads != lair.roads && gap > haunt_gap::unseen)) {
                claimant.lair.reset();
                continue;
            }
            // A road comes only 100 m or more beyond the view, so it may shape the ground of this one, but no more.
            if (std::exchange(lair.roads, roads) != roads)
                read_heights(lair);
            found.push_back(claimant.lair);
        }
    }
    return found;
}

} // namespace roadloom
