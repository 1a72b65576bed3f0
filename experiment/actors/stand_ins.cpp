#include "experiment/actors/stand_ins.hpp"

#include "experiment/actors/ahead.hpp"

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
    const VehiclePose* seen = nullptr;
    double rear = 0; ///< m
};

/// Null also where that is the actor's own.
VehicleOnWay first_within(const ActorState& state, Range along, std::span<const VehiclePose> all) {
    VehicleOnWay first;
    for (const VehiclePose& seen : all)
        if (const auto front = state.site.way.along({seen.lane, seen.s}); front && along.contains(*front)) {
            first = {&seen, *front - build_of(seen.kind).length};
            along.high = *front;
        }
    return first.seen != nullptr && first.seen->id != state.vehicle ? first : VehicleOnWay{};
}

bool has_lane_beside(const VehiclePose& seen, const LaneNetwork& network) {
    return network.lanes()[seen.lane].beside != std::array{none, none};
}

/// m that the driver travels until a vehicle that hurries is out of view.
double travel_until_gone(const VehiclePose& seen, const SpawnZone& spawn_zone) {
    return std::max(-spawn_zone.sight.depth(spawn_zone.place_of(seen)), 0.0) / hurrying_gain;
}

bool is_time_to_stand_in(const ActorState& state, const DriverOnWay& driver, double rear) {
    return rear > state.site.extent.low || closing_share(state, driver, rear) < stand_in_share;
}

/// Whether there is the time for it to get out of the way, and then for the driver to catch up with a new vehicle.
bool can_be_replaced(const ActorState& state, const VehiclePose& seen, const SpawnView& around) {
    DriverOnWay then = around.driver;
    then.along += has_lane_beside(seen, around.network) ? 0 : travel_until_gone(seen, around.spawn_zone);
    return closing_share(state, then, then.along + around.spawn_zone.sight.range() + least_entrance_depth) >
           slowest_share;
}

/// Whether the actor has a vehicle that does not hold the other up yet.
bool is_far_ahead(const ActorState& state, const VehicleOnWay& other, std::span<const VehiclePose> all) {
    const auto own = std::ranges::find(all, state.vehicle, &VehiclePose::id);
    const auto place = own != all.end() ? state.site.way.abreast({own->lane, own->s}) : std::nullopt;
    return place && place->along - other.rear > free_headway * other.seen->speed;
}

Obstruction obstruction_of_lead(const ActorState& state, const SpawnView& around, double not_before) {
    const EventSite& site = state.site;
    const DriverOnWay& driver = around.driver;
    const bool has_time = time_to_spot(state, driver) > last_call;
    const auto may_stand_in = [&](const VehicleOnWay& first) {
        return !first.seen->is_actor && first.rear > not_before && is_time_to_stand_in(state, driver, first.rear);
    };
    VehicleOnWay first = first_within(state, {driver.along, site.extent.high}, around.vehicles);
    if (first.seen == nullptr)
        return {.not_before = not_before};
    const bool suits = first.seen->kind == state.kind();
    if (may_stand_in(first) && ((suits && state.vehicle == 0) || !has_time))
        return {.stand_in = first.seen};
    if (first.rear < site.last_fork) { // it may turn off
        not_before = std::max(not_before, site.last_fork);
        first = first_within(state, {site.last_fork, site.extent.high}, around.vehicles);
        if (first.seen == nullptr)
            return {.not_before = not_before};
    }
    if (has_time && has_lane_beside(*first.seen, around.network) && is_far_ahead(state, first, around.vehicles))
        return {.not_before = not_before};
    if (may_stand_in(first) && (first.seen->kind == state.kind() || !can_be_replaced(state, *first.seen, around)))
        return {.stand_in = first.seen};
    return {.bars_entry = true};
}

Obstruction obstruction_of_standing(const ActorState& state, const SpawnView& around, double not_before) {
    const EventSite& site = state.site;
    const VehicleOnWay first =
        first_within(state, {std::max(around.driver.along, site.last_fork), site.spot}, around.vehicles);
    if (first.seen == nullptr)
        return {};
    if (first.seen->is_actor || first.rear < not_before || site.spot > site.way.extent().high)
        return {.bars_entry = true};
    const double hidden_for = around.spawn_zone.sight.depth(site.way.point_at(site.spot)) - spot_in_view; // m of travel
    const double speed = std::max<double>(first.seen->speed, site.profile.speed_at(site.spot));
    const bool is_near = site.spot - first.rear < last_stretch * speed;
    const bool may_change_out = state.vehicle != 0 && has_lane_beside(*first.seen, around.network);
    const bool is_needed = is_near
                               ? state.vehicle != 0 || travel_until_gone(*first.seen, around.spawn_zone) > hidden_for
                               : hidden_for < 0 && !may_change_out && first.rear > site.extent.low;
    if (is_needed)
        return {.stand_in = first.seen};
    return {.bars_entry = state.vehicle == 0};
}

} // namespace

Obstruction weigh_obstruction(const ActorState& state, const SpawnView& around, double not_before) {
    return state.type() == ActorType::lead ? obstruction_of_lead(state, around, not_before)
                                           : obstruction_of_standing(state, around, not_before);
}

const VehiclePose* stand_in_to_cut_in(const ActorState& state, const SpawnView& around, double not_before,
                                      const std::optional<ActorSpawn>& entrance) {
    const EventSite& site = state.site;
    const DriverOnWay& driver = around.driver;
    const double rim = driver.along + around.spawn_zone.sight.range() + least_entrance_depth;
    const double spawns_share = closing_share(state, driver, entrance ? entrance->along : rim, 0);
    const Range open{std::max({not_before, site.passable_from, driver.along}), site.extent.high};
    const VehiclePose* best = nullptr;
    std::pair<bool, double> least{true, HUGE_VAL}; // whether it is of another kind, and its rear
    for (const VehiclePose& seen : around.vehicles) {
        const std::optional<ChainPosition> place = seen.is_actor ? std::nullopt : site.way.abreast({seen.lane, seen.s});
        if (!place)
            continue;
        const std::pair<bool, double> drawback{seen.kind != state.kind(), place->along - build_of(seen.kind).length};
        const auto [differs, rear] = drawback;
        if (open.contains(rear) && !around.spawn_zone.hides(seen) && drawback < least &&
            spawns_share < (differs ? crawling_share : slowest_share) && is_time_to_stand_in(state, driver, rear)) {
            best = &seen;
            least = drawback;
        }
    }
    return best;
}

} // namespace roadloom::traffic
