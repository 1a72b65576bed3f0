#include "traffic_gpu/vehicles/lanes/lane_chain.hpp"

#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {

Range LaneChain::extent() const {
    return {links_.front().start, links_.back().start + lane(links_.back().lane).length};
}

/// `none` at a road's end, and where a ring closes.
Index LaneChain::straightest(const Links& among, const std::function<int(Index)>& is_wanted) const {
    const auto merit = [&](Index index) { return std::pair(is_wanted ? is_wanted(index) : 0, lane(index).appeal); };
    Index best = none;
    for (const Index index : among)
        if (!lane(index).is_turning_place && (best == none || merit(index) > merit(best)))
            best = index;
    return along({best}) ? none : best;
}

/// The lane that the vehicles of one that is cut short are in at its end. Any other lane itself.
Index LaneChain::merged_into(Index index) const {
    const int changes = lane(index).ends_towards >= 0 ? +lane(index).changes_needed : 0;
    const int side = changes > 0 ? outward : inward;
    for (int change = 0; change < std::abs(changes) && lane(index).beside.at(side) != none; ++change)
        index = lane(index).beside.at(side);
    return index;
}

void LaneChain::extend(double until, const std::function<int(Index)>& is_wanted) {
    while (extent().high < until) {
        const Index next = straightest(lane(merged_into(links_.back().lane)).next, is_wanted);
        if (next == none)
            return;
        append(next);
    }
}

void LaneChain::extend_back(double until) {
    while (extent().low > until) {
        const Index previous = straightest(lane(links_.front().lane).previous, nullptr);
        if (previous == none)
            return;
        links_.insert(links_.begin(), {previous, extent().low - lane(previous).length});
    }
}

void LaneChain::move_zero(double along) {
    for (Link& link : links_)
        link.start -= along;
}

std::optional<double> LaneChain::along(LanePlace place) const {
    const auto found = std::ranges::find(links_, place.lane, &Link::lane);
    return found != links_.end() ? std::optional(found->start + place.s) : std::nullopt;
}

std::optional<ChainPosition> LaneChain::abreast(LanePlace place) const {
    if (const auto within = along(place))
        return ChainPosition{*within};
    if (empty())
        return std::nullopt;
    for (const int side : {inward, outward})
        for (Index other = lane(place.lane).beside.at(side); other != none; other = lane(other).beside.at(side))
            if (const auto beside = along({other, place.s * lane(other).length / lane(place.lane).length}))
                return ChainPosition{*beside, side};
    return std::nullopt;
}

std::optional<LanePlace> LaneChain::place_at(double along) const {
    if (empty() || !extent().contains(along))
        return std::nullopt;
    const Link& link = *std::prev(std::ranges::upper_bound(links_, along, {}, &Link::start));
    return LanePlace{link.lane, along - link.start};
}

Vec2 LaneChain::point_at(double along) const {
    const LanePlace place = *place_at(extent().clamp(along));
    return plan_point(lane(place.lane), network_->arrays().knots, place.s).place.plan();
}

std::uint16_t LaneChain::ways_from(Index from) const {
    std::uint32_t ways = Manoeuvre{}.ways;
    std::uint32_t fork = 0;
    for (auto link = std::ranges::find(links_, from, &Link::lane);
         links_.end() - link > 1 && fork < Manoeuvre::most_forks; ++link)
        if (const Links& next = lane(link->lane).next; next.count > 1) {
            const auto way = static_cast<std::uint32_t>(std::ranges::find(next, link[1].lane) - next.begin());
            ways ^= (7U ^ way) << 3 * fork++;
        }
    return static_cast<std::uint16_t>(ways);
}

} // namespace roadloom::traffic
