#include "traffic_gpu/pedestrians/walkway_network.hpp"

#include "instantiation/roadside/signs.hpp"
#include "network/basics/ranges.hpp"
#include "network/inhabited.hpp"

namespace roadloom::traffic {
namespace {

// m beyond the view. A crossing needs the pavements at both of its ends.
constexpr double crossing_margin = 60;
constexpr double pavement_margin = 110;
constexpr double forgetting_margin = 30; // m more, for what is there already

constexpr double sweep_margin = 0.55; // m from a vehicle to the middle of a cell
constexpr double post_margin = 0.35;  // m

std::vector<std::size_t> walked_stretches(const Piece& piece, Vec2 eye, double range) {
    if (piece.area() != nullptr)
        return comes_within(piece, {}, eye, range) ? std::vector<std::size_t>{0} : std::vector<std::size_t>{};
    if (piece.crowds().pedestrians <= 0)
        return {};
    std::vector<std::size_t> near = stretches_near(piece, eye, range);
    std::erase_if(near, [&](std::size_t stretch) { return !is_inhabited(piece.node(), piece.stretch(stretch).road); });
    return near;
}

std::vector<Range> standing_part(const LaidPiece& laid, std::size_t stretch) {
    const Stretch own = laid.piece->stretch(stretch);
    std::vector<Range> parts;
    if (laid.piece->area() == nullptr)
        for (const Range range : laid.standing_on(own.road))
            if (range.within(own.s).size() > 0)
                parts.push_back(range.within(own.s));
    return parts;
}

double distance_to(const Crosswalk& crosswalk, Vec2 eye) {
    return distance(lerp(crosswalk.ends[0], crosswalk.ends[1], 0.5).plan(), eye);
}

} // namespace

std::vector<Index> WalkwayNetwork::forget(const World& world, Vec2 eye, double visibility) {
    std::vector<Index> gone;
    const auto drop_site = [&](Site& site) {
        if (site.way.value_or(none) != none) {
            gone.push_back(*site.way);
            crossings_.erase(*site.way);
        }
        site.way.reset();
    };
    const LaidPiece* laid = nullptr;
    std::vector<std::size_t> near;
    for (auto each = blocks_.begin(); each != blocks_.end();) {
        auto& [key, block] = *each;
        if (laid == nullptr || laid->piece->id != key.first) {
            laid = world.find(key.first);
            if (laid != nullptr)
                near = walked_stretches(*laid->piece, eye, visibility + pavement_margin + forgetting_margin);
        }
        if (laid != nullptr && std::ranges::binary_search(near, key.second) &&
            standing_part(*laid, key.second) == block.standing) {
            ++each;
            continue;
        }
        gone.insert(gone.end(), block.pavements.begin(), block.pavements.end());
        std::ranges::for_each(block.sites, drop_site);
        each = blocks_.erase(each);
    }
    const auto leads_nowhere = [&](const Door& door) { return std::ranges::count(gone, door.to) > 0; };
    for (auto& [key, block] : blocks_)
        for (Site& site : block.sites)
            if (distance_to(site.crosswalk, eye) > visibility + crossing_margin + forgetting_margin ||
                (site.way.value_or(none) != none && std::ranges::any_of(set_.ways()[*site.way].doors, leads_nowhere)))
                drop_site(site);
    std::ranges::sort(gone);
    set_.remove(gone);
    return gone;
}

std::vector<NewPavement> WalkwayNetwork::lay(const World& world, Vec2 eye, double visibility,
                                             const LaneNetwork& lanes) {
    std::vector<NewPavement> added;
    for (const LaidPiece& laid : *world.pieces)
        for (const std::size_t stretch : walked_stretches(*laid.piece, eye, visibility + pavement_margin))
            if (!blocks_.contains({laid.piece->id, stretch}))
                add_block(laid, stretch, added);
    bar_sweeps(world, lanes, added);
    for (const NewPavement& pavement : added)
        set_.sew(pavement.way);
    for (auto& [key, block] : blocks_)
        for (Site& site : block.sites) {
            if (site.way || distance_to(site.crosswalk, eye) > visibility + crossing_margin)
                continue;
            const auto crossing = set_.add_crossing(site.crosswalk.ends);
            site.way = crossing ? crossing->first : none;
            if (crossing)
                crossings_.try_emplace(crossing->first, crossing->second, site.crosswalk.is_marked);
        }
    return added;
}

void WalkwayNetwork::add_block(const LaidPiece& laid, std::size_t stretch, std::vector<NewPavement>& added) {
    const Piece& piece = *laid.piece;
    const Area* area = piece.area();
    Block& block = blocks_[{piece.id, stretch}] = {standing_part(laid, stretch)};
    // A roundabout's islands are paved too, so its people all walk in from the courses.
    const double per_metre = area != nullptr && area->is_roundabout ? 0 : piece.crowds().pedestrians / 1000;
    const auto add_pavements = [&](std::size_t road, Range s) {
        for (const Ribbon& ribbon : pavement_ribbons(piece, road, s))
            added.push_back({block.pavements.emplace_back(set_.add(ribbon, false)), per_metre * ribbon.length,
                             piece.key.with("pedestrians").with(stretch).with(block.pavements.size())});
    };
    for (const Range s : block.standing)
        add_pavements(piece.stretch(stretch).road, s);
    if (area != nullptr) {
        for (std::size_t road = 0; road < area->roads.size(); ++road)
            add_pavements(road, {0, area->roads[road].length()});
        std::vector<Patch> posts;
        for (const AreaEntry& entry : area->entries)
            if (const SignPost post = entry_post(piece, entry); !post.signs.empty())
                posts.push_back({Outline::disc(post.foot.plan(), 0.05), post.foot.z});
        for (const Index way : block.pavements)
            set_.bar(way, posts, post_margin);
    }
    for (const Crosswalk& crosswalk : area != nullptr ? area_crosswalks(piece) : stretch_crosswalks(piece, stretch))
        block.sites.push_back({crosswalk});
}

/// New pavements are barred for all lanes, and all pavements for a turning place that has come into use.
void WalkwayNetwork::bar_sweeps(const World& world, const LaneNetwork& lanes, std::span<const NewPavement> added) {
    std::vector<std::array<double, 3>> turning_places;
    std::vector<Index> near;
    for (Index lane = 0; lane < lanes.lanes().size(); ++lane) {
        const FlatLane& its = lanes.lanes()[lane];
        if ((added.empty() && !its.is_turning_place) || !may_sweep_pavements(lanes, lane, world))
            continue;
        const Outline bounds = lane_bounds(lanes, lane);
        const auto consider = [&](Index way) {
            if (set_.ways()[way].rows > 0 && !set_.ways()[way].is_crossing && overlap(bounds, set_.bounds(way)))
                near.push_back(way);
        };
        near.clear();
        if (its.is_turning_place && std::ranges::count(turning_places_, turning_places.emplace_back(its.origin)) == 0)
            for (Index way = 0; way < set_.ways().size(); ++way)
                consider(way);
        else
            for (const NewPavement& pavement : added)
                consider(pavement.way);
        const std::vector<Patch> sweep = near.empty() ? std::vector<Patch>{} : sweep_of(lanes, lane);
        for (const Index way : near)
            set_.bar(way, sweep, sweep_margin);
    }
    turning_places_ = std::move(turning_places);
}

} // namespace roadloom::traffic
