#include "traffic_gpu/actors/stand_ins.hpp"

#include "traffic_gpu/actors/ahead.hpp"

namespace roadloom::traffic {
namespace {

constexpr double stand_in_share = 0.85; // of the driver's pace; a vehicle that could go faster is left alone for now
constexpr double crawling_share = 0.25; // below which another kind of vehicle is better than a new one
constexpr double last_call = 30;        // s before the event from which on nobody is expected to leave
constexpr double free_headway = 4;      // s
constexpr double hurrying_gain = 0.25;  // m that one who hurries gains for each m of the driver's
constexpr double last_stretch = 15;     // s before the spot from which a vehicle may be told to break down
constexpr double spot_in_view = 60;     // m beyond the view; a little before a new vehicle can no longer enter

struct VehicleOnWay {
    const Sighting* seen = nullptr;
    double rear = 0; ///< m
};

/// Null also where that is the part's own.
VehicleOnWay first_within(const Part& part, Range along, std::span<const Sighting> all) {
    VehicleOnWay first;
    for (const Sighting& seen : all)
        if (const auto front = part.venue.way.along({seen.lane, seen.s}); front && along.contains(*front)) {
            first = {&seen, *front - build_of(seen.kind).length};
            along.high = *front;
        }
    return first.seen != nullptr && first.seen->id != part.vehicle ? first : VehicleOnWay{};
}

bool has_lane_beside(const Sighting& seen, const LaneNetwork& network) {
    return network.lanes()[seen.lane].beside != std::array{none, none};
}

/// m that the driver travels until a vehicle that hurries is out of view.
double travel_until_gone(const Sighting& seen, const Wings& wings) {
    return std::max(-wings.depth(wings.place_of(seen)), 0.0) / hurrying_gain;
}

bool is_time_to_stand_in(const Part& part, const DriverOnWay& driver, double rear) {
    return rear > part.venue.piece.low || closing_share(part, driver, rear) < stand_in_share;
}

/// Whether there is the time for it to get out of the way, and then for the driver to catch up with a new vehicle.
bool can_be_replaced(const Part& part, const Sighting& seen, const CastingView& around) {
    DriverOnWay then = around.driver;
    then.along += has_lane_beside(seen, around.network) ? 0 : travel_until_gone(seen, around.wings);
    return closing_share(part, then, then.along + around.wings.visibility + least_entrance_depth) > slowest_share;
}

/// Whether the part has a vehicle that does not hold the other up yet.
bool is_far_ahead(const Part& part, const VehicleOnWay& other, std::span<const Sighting> all) {
    const auto own = std::ranges::find(all, part.vehicle, &Sighting::id);
    const auto place = own != all.end() ? part.venue.way.abreast({own->lane, own->s}) : std::nullopt;
    return place && place->along - other.rear > free_headway * other.seen->speed;
}

Obstruction obstruction_of_lead(const Part& part, const CastingView& around, double not_before) {
    const Venue& venue = part.venue;
    const DriverOnWay& driver = around.driver;
    const bool has_time = time_to_spot(part, driver) > last_call;
    const auto may_stand_in = [&](const VehicleOnWay& first) {
        return !first.seen->is_actor && first.rear > not_before && is_time_to_stand_in(part, driver, first.rear);
    };
    VehicleOnWay first = first_within(part, {driver.along, venue.piece.high}, around.vehicles);
    if (first.seen == nullptr)
        return {.not_before = not_before};
    const bool suits = first.seen->kind == part.kind();
    if (may_stand_in(first) && ((suits && part.vehicle == 0) || !has_time))
        return {.stand_in = first.seen};
    if (first.rear < venue.last_fork) { // it may turn off
        not_before = std::max(not_before, venue.last_fork);
        first = first_within(part, {venue.last_fork, venue.piece.high}, around.vehicles);
        if (first.seen == nullptr)
            return {.not_before = not_before};
    }
    if (has_time && has_lane_beside(*first.seen, around.network) && is_far_ahead(part, first, around.vehicles))
        return {.not_before = not_before};
    if (may_stand_in(first) && (first.seen->kind == part.kind() || !can_be_replaced(part, *first.seen, around)))
        return {.stand_in = first.seen};
    return {.bars_entry = true};
}

Obstruction obstruction_of_standing(const Part& part, const CastingView& around, double not_before) {
    const Venue& venue = part.venue;
    const VehicleOnWay first =
        first_within(part, {std::max(around.driver.along, venue.last_fork), venue.spot}, around.vehicles);
    if (first.seen == nullptr)
        return {};
    if (first.seen->is_actor || first.rear < not_before || venue.spot > venue.way.extent().high)
        return {.bars_entry = true};
    const double hidden_for = around.wings.depth(venue.way.point_at(venue.spot)) - spot_in_view; // m of travel
    const double speed = std::max<double>(first.seen->speed, venue.profile.speed_at(venue.spot));
    const bool is_near = venue.spot - first.rear < last_stretch * speed;
    const bool may_change_out = part.vehicle != 0 && has_lane_beside(*first.seen, around.network);
    const bool is_needed = is_near ? part.vehicle != 0 || travel_until_gone(*first.seen, around.wings) > hidden_for
                                   : hidden_for < 0 && !may_change_out && first.rear > venue.piece.low;
    if (is_needed)
        return {.stand_in = first.seen};
    return {.bars_entry = part.vehicle == 0};
}

} // namespace

Obstruction weigh_obstruction(const Part& part, const CastingView& around, double not_before) {
    return part.type() == ActorType::lead ? obstruction_of_lead(part, around, not_before)
                                          : obstruction_of_standing(part, around, not_before);
}

const Sighting* stand_in_to_cut_in(const Part& part, const CastingView& around, double not_before,
                                   const std::optional<Entrance>& entrance) {
    const Venue& venue = part.venue;
    const DriverOnWay& driver = around.driver;
    const double rim = driver.along + around.wings.visibility + least_entrance_depth;
    const double newcomers_share = closing_share(part, driver, entrance ? entrance->along : rim, 0);
    const Range open{std::max({not_before, venue.passable_from, driver.along}), venue.piece.high};
    const Sighting* best = nullptr;
    std::pair<bool, double> least{true, HUGE_VAL}; // whether it is of another kind, and its rear
    for (const Sighting& seen : around.vehicles) {
        const std::optional<Abreast> place = seen.is_actor ? std::nullopt : venue.way.abreast({seen.lane, seen.s});
        if (!place)
            continue;
        const std::pair<bool, double> drawback{seen.kind != part.kind(), place->along - build_of(seen.kind).length};
        const auto [differs, rear] = drawback;
        if (open.contains(rear) && !around.wings.hides(seen) && drawback < least &&
            newcomers_share < (differs ? crawling_share : slowest_share) && is_time_to_stand_in(part, driver, rear)) {
            best = &seen;
            least = drawback;
        }
    }
    return best;
}

} // namespace roadloom::traffic
