#include "traffic_gpu/staging/casting.hpp"

#include "traffic_gpu/kernels/others.hpp"
#include "traffic_gpu/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr double hidden_beyond = 10;                       // m beyond the view, for a vehicle's middle
constexpr double cleared_around = 120;                     // m around an entrance
constexpr Range entrance_depths{cleared_around + 15, 300}; // m beyond the view
constexpr double search_step = 5;                          // m
constexpr double free_ahead = 400;                         // m before an actor
constexpr double junction_approach = 200;                  // m
constexpr double hurrying = 1.25;                          // times the speed of whoever comes from behind
constexpr float actors_pace = 1.2F;                        // so that it draws away afterwards

Vec2 offset_of(const Sighting& seen) {
    return {seen.body.place[0], seen.body.place[1]};
}

void reserve_lane(const LaneNetwork& network, Index lane, double speed, LaneGuidance& guidance) {
    // In coarse steps, so that the lanes seldom have to be sent anew.
    const double pace = std::min(std::ceil(10 * hurrying * speed / network.lanes()[lane].speed) / 10, 1.6);
    Guidance& its = guidance[lane];
    its.pace = std::max(its.is_reserved ? its.pace : 0, static_cast<float>(pace));
    its.is_reserved = true;
}

void reserve_part_of(const LaneChain& chain, Range along, double speed, const LaneNetwork& network,
                     LaneGuidance& guidance) {
    for (const auto& [lane, start] : chain.links())
        if (start <= along.high && start + network.lanes()[lane].length >= along.low)
            reserve_lane(network, lane, speed, guidance);
}

/// So that the driver finds it free: nobody comes from the side, and nobody turns off.
void calm_junction(const Venue& venue, const LaneNetwork& network, LaneGuidance& guidance) {
    for (const LaneChain& road : venue.side_roads)
        reserve_part_of(road, {-HUGE_VAL, -1}, 0, network, guidance);
    for (const Index lane : venue.straight_on)
        guidance[lane].is_preferred = true;
    for (const auto& [lane, start] : venue.way.links())
        if (Range{venue.piece.low - junction_approach, venue.piece.high - 1}.contains(start)) {
            reserve_lane(network, lane, 0, guidance);
            guidance[lane].is_preferred = true;
        }
}

/// Where a vehicle could enter at that place of the chain.
std::optional<LanePlace> entrance_at(const Part& part, const LaneChain& chain, double along,
                                     const LaneNetwork& network) {
    const auto front = chain.place_at(along);
    const auto rear = chain.place_at(along - build_of(part.kind()).length - 2);
    if (!front || !rear || !network.lanes()[front->lane].is_plain() || !network.lanes()[rear->lane].is_plain())
        return std::nullopt;
    if (part.type() != ActorType::cut_in)
        return front;
    const FlatLane& lane = network.lanes()[front->lane];
    const Index other = lane.beside.at(waiting_side(part, lane));
    if (other == none)
        return std::nullopt;
    return LanePlace{other, front->s * network.lanes()[other].length / lane.length};
}

/// Returns whether all who are near can go.
bool clear_around(LanePlace place, const LaneNetwork& network, const Wings& wings, std::span<const Sighting> all,
                  std::vector<Index>& in_the_way) {
    const PlanPoint point = plan_point(network.lanes()[place.lane], network.arrays().knots, place.s);
    LaneChain around(network, place.lane, -place.s);
    around.extend(cleared_around);
    around.extend_back(-cleared_around);
    for (const Sighting& seen : all) {
        const double apart = distance(wings.eye + offset_of(seen), point.place.plan());
        const auto along = apart < cleared_around ? around.abreast({seen.lane, seen.s}) : std::nullopt;
        if (!along)
            continue;
        const bool shares_lane = along->side_of_chain < 0 || seen.is_changing;
        if (!seen.is_actor && wings.hides(seen))
            in_the_way.push_back(seen.slot);
        else if (shares_lane && std::abs(along->along) < longest_vehicle + 3)
            return false;
    }
    return true;
}

} // namespace

bool Wings::hides(const Sighting& seen) const {
    return is_before_first_frame || norm(offset_of(seen)) > visibility + hidden_beyond;
}

bool is_coming_up(const Part& part, const DriverOnWay& driver, double visibility) {
    // One that enters a view's length ahead is caught up with at well under half the driver's speed.
    return !part.venue.way.empty() && part.venue.spot - driver.along < 2.5 * visibility + 2000;
}

void make_room_for(const Part& part, const Handover* own, const DriverOnWay& driver, const LaneNetwork& network,
                   LaneGuidance& guidance) {
    const Venue& venue = part.venue;
    if (!travels_along(part.type())) {
        if (venue.own_way.empty())
            return;
        const double from = own != nullptr ? venue.own_way.along({own->vehicle.lane, own->s}).value_or(0) : -HUGE_VAL;
        reserve_part_of(venue.own_way, {from, venue.junction.low - 1}, venue.speed, network, guidance);
        if (part.type() == ActorType::crossing)
            calm_junction(venue, network, guidance);
        return;
    }
    const auto place = own != nullptr ? venue.way.abreast({own->vehicle.lane, own->s}) : std::nullopt;
    const double until = std::max(venue.spot, place ? place->along : driver.along) + free_ahead;
    const double speed = driver.speed + (part.type() == ActorType::broken_down ? getaway_speed / 2 : 0);
    reserve_part_of(venue.way, {0, until}, speed, network, guidance);
    if (place && place->side_of_chain >= 0) {
        LaneChain beside(network, own->vehicle.lane, place->along - own->s);
        beside.extend(until);
        reserve_part_of(beside, {0, until}, driver.speed, network, guidance);
    }
}

const Sighting* vehicle_in_between(const Part& part, const DriverOnWay& driver, std::span<const Sighting> all) {
    const Venue& venue = part.venue;
    if (part.type() != ActorType::lead && part.type() != ActorType::broken_down)
        return nullptr;
    const Sighting* first = nullptr;
    Range between{std::max(driver.along, venue.last_fork),
                  part.type() == ActorType::lead ? venue.piece.high : venue.spot};
    for (const Sighting& seen : all)
        if (const auto along = venue.way.along({seen.lane, seen.s}); along && between.contains(*along)) {
            first = &seen;
            between.high = *along;
        }
    return first != nullptr && first->id != part.vehicle ? first : nullptr;
}

std::optional<Newcomer> entrance(const Part& part, const DriverOnWay& driver, const LaneNetwork& network,
                                 const Wings& wings, std::span<const Sighting> all, std::vector<Index>& in_the_way) {
    const bool is_along = travels_along(part.type());
    const LaneChain& chain = is_along ? part.venue.way : part.venue.own_way;
    if (chain.empty())
        return std::nullopt;
    const double length = build_of(part.kind()).length;
    // On a short road, the members of a platoon line up from its start.
    const auto followers = static_cast<double>(part.actor->count - part.member);
    const Range open = is_along ? part.venue.piece : Range{chain.extent().low + followers * (longest_vehicle + 6), 0};
    const double ideal = std::max(ideal_place(part, driver), open.low);
    if (!open.contains(ideal) || wings.depth(chain.point_at(ideal)) > entrance_depths.high)
        return std::nullopt;

    // Where that place is in view already, it enters further off and makes up for it.
    for (int step = 0;; ++step) {
        const double along = ideal + (is_along ? search_step : -search_step) * step;
        if (!open.contains(along))
            return std::nullopt;
        if (!wings.is_before_first_frame && wings.depth(chain.point_at(along)) < entrance_depths.low)
            continue;
        const std::optional<LanePlace> place = entrance_at(part, chain, along, network);
        in_the_way.clear();
        if (place && clear_around(*place, network, wings, all, in_the_way))
            return Newcomer{.lane = place->lane,
                            .s = static_cast<float>(place->s),
                            .kind = part.kind(),
                            .personality = {.speed = actors_pace},
                            .is_actor = true,
                            .speed = static_cast<float>(wanted_speed(part, driver, along, length))};
    }
}

} // namespace roadloom::traffic
