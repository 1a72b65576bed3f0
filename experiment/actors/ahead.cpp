#include "experiment/actors/ahead.hpp"

#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"

namespace roadloom::traffic {
namespace {

constexpr Range easing_rates{0.8, 2.5};  // m/s^2 with which it takes up the driver's speed
constexpr double gap_settling_time = 12; // s from there until the gap holds
constexpr double last_chance = 15;       // s before the piece's end by which the gap is to be closed
constexpr double least_closing = 3;      // m/s at which a driver who is close comes nearer
constexpr double calm_closing = 6; // m/s at which the driver may come nearer; with more they brake, and so does it
constexpr double calm_closing_gain = 0.05; // m/s more for each m beyond its gap
constexpr double least_gap = 5;            // m
constexpr double kept_share = 0.6;         // of its speed, which it keeps however slow the driver gets
constexpr double kept_within = 100;        // m beyond its gap
constexpr double boldest_pace = 1.15;      // times the driver's, in the bends and junctions before its piece
constexpr double stopping_rate = 4;        // m/s^2, of one that breaks down
constexpr double gap_in_hand = 0.3;        // s that it has to spare as it comes to stand
constexpr double furthest_past_spot = 600; // m
constexpr double unhurried_change = 3.5;   // s

/// Like closing_share(), for a gap that is to be there when the driver is at `goal`.
double share_to_reach(const ActorState& state, const DriverOnWay& driver, double rear, double goal) {
    const SpeedProfile& profile = state.site.profile;
    const double drivers = profile.time(driver.along, goal);
    const double own = profile.time(rear, goal) + state.settings.gap * driver.pace;
    return drivers > 0 ? std::clamp(own / drivers, 0.0, 1.0) : 0;
}

/// m/s at which it is caught up with no sooner than it must be.
double cruising_speed(const ActorState& state, const DriverOnWay& driver, double rear) {
    const EventSite& site = state.site;
    const double latest = site.profile.place_after(site.extent.high, -last_chance * driver.pace);
    // One that can enter only beyond a closure comes late, rather than stand there in everybody's way.
    const double due =
        site.passable_from > 0 ? std::max(site.spot, site.passable_from + furthest_past_spot) : site.spot;
    const double deadline = std::isnan(state.settings.at) ? latest : std::min(due, latest);
    const double share = std::max(closing_share(state, driver, rear),
                                  std::min(slowest_share, share_to_reach(state, driver, rear, deadline)));
    return driver.has_set_off ? share * driver.pace * site.profile.speed_at(rear) : 0;
}

double speed_for_gap(const ActorState& state, const DriverOnWay& driver, double rear) {
    const EventSite& site = state.site;
    const double spare = rear - place_of_gap(state, driver);
    const double rate =
        easing_rates.clamp(driver.speed / std::max(time_to_spot(state, driver) - gap_settling_time, 1.0));
    const double closing = std::min(slower_by(spare, rate), calm_closing + calm_closing_gain * std::max(spare, 0.0));
    const double easing = driver.speed + state.settings.gap * driver.acceleration - closing;
    // From afar it goes by the road, and from close by by the driver.
    const double afar = cruising_speed(state, driver, rear);
    const double cruising =
        std::lerp(std::min(afar, driver.speed - least_closing), afar, std::clamp(spare / kept_within, 0.0, 1.0));
    const double wanted = std::max({easing, cruising, state.least_speed});
    if (rear > site.extent.low)
        return wanted;
    const double drivers_pace = std::max({1.0, driver.pace, driver.speed / site.profile.speed_at(driver.along)});
    return std::min(wanted, boldest_pace * drivers_pace * site.profile.speed_at(rear + driver.speed / 2));
}

void order_change(MotionCommand& motion, int side, double seconds) {
    motion.manoeuvre.side = static_cast<std::int8_t>(side);
    motion.manoeuvre.change_tenths = static_cast<std::uint8_t>(std::lround(10 * seconds));
}

/// A driver who drops back for more room, or waits for the actor to move off, would otherwise bring both to a halt.
void keep_moving(ActorState& state, double speed, const FlatLane& lane, double spare, const DriverOnWay& driver) {
    const double kept = std::max({state.least_speed, kept_share * speed, driver.has_set_off ? slowest_driver : 0});
    state.least_speed = spare < kept_within ? std::min(kept, kept_share * lane.speed) : 0;
}

MotionCommand hold_gap(ActorState& state, const Handover& handover, const FlatLane& lane, ChainPosition place,
                       const DriverOnWay& driver) {
    const EventSite& site = state.site;
    const double rear = place.along - handover.vehicle.length;
    const double speed = handover.situation.speed;
    keep_moving(state, speed, lane, rear - place_of_gap(state, driver), driver);
    MotionCommand motion{towards(speed_for_gap(state, driver, rear), speed)};
    if (rear > site.extent.low && rear - place_of_gap(state, driver) < kept_within &&
        driver.speed > speed + least_closing)
        motion.acceleration = std::max(motion.acceleration, 0.0); // the driver brakes for it, and it would for them
    motion.past_at = state.is_called ? 0 : driver.along - site.spot;

    const double gap = time_gap(rear - driver.along, driver.speed);
    const bool is_due =
        state.is_called ? rear >= site.extent.low : !std::isnan(state.settings.at) && driver.along >= site.spot;
    const bool is_ready = is_due && driver.speed > slowest_driver && driver.speed < speed + least_closing &&
                          std::abs(gap - state.settings.gap) <= state.settings.tolerance;
    const bool is_in_front = place.side_of_chain < 0;
    const bool is_changing = handover.vehicle.is_changing();
    if (state.type() == ActorType::lead) {
        if (!is_in_front)
            order_change(motion, place.side_of_chain, unhurried_change);
        else if (is_ready && !is_changing)
            motion.begins_at_gap = gap;
    } else if (is_in_front && is_changing && state.is_cutting_in) {
        motion.begins_at_gap = gap;
    } else if (is_in_front) {
        state.is_cutting_in = false;
        order_change(motion, waiting_side(*state.piece, *state.actor, lane), unhurried_change);
    } else if (!is_changing) {
        const Index towards_way = lane.beside.at(place.side_of_chain);
        const bool is_next_to_it = site.way.along({towards_way}) || site.own_way.along({towards_way});
        const bool moves_over = state.settings.over > 0;
        state.is_cutting_in |= is_ready && is_next_to_it && moves_over;
        if (is_ready && is_next_to_it && !moves_over)
            motion.begins_at_gap = gap;
        else if (is_ready || !is_next_to_it)
            order_change(motion, place.side_of_chain, is_next_to_it ? state.settings.over : unhurried_change);
    }
    return motion;
}

/// Whether it would be too near the driver by the time that it stands, and has the road to go on first.
bool must_draw_ahead(const ActorState& state, double rear, double speed, const DriverOnWay& driver) {
    const double stands_at = rear + squared(speed) / (2 * stopping_rate);
    const double needed = driver.along + driver.speed * (speed / stopping_rate + state.settings.gap + gap_in_hand);
    const double furthest = std::min(state.site.spot + furthest_past_spot, state.site.extent.high - longest_vehicle);
    const bool is_parked = speed < standstill && rear > state.site.spot - 1;
    return stands_at < std::min(needed, furthest) && !state.is_called && !is_parked;
}

/// A driver who stands further off may have another reason, above all at a junction. But one whose way through a
/// junction it blocks would wait there for ever. `gap` is in m.
bool has_stopped_for(const ActorState& state, const DriverOnWay& driver, double gap) {
    constexpr double right_behind = 20;    // m
    constexpr double across_junction = 80; // m
    constexpr double on_its_road = 200;    // m
    constexpr double short_stop = 3;       // s; with less, a driver who moves off after people have crossed begins it
    constexpr double longest_red = 40;     // s, at two groups of lights
    if (driver.speed >= crawl || gap < right_behind)
        return driver.speed < crawl;
    if (driver.along >= state.site.extent.low)
        return gap < on_its_road && driver.stood_for > short_stop;
    return gap < across_junction &&
           driver.stood_for > (state.piece->is_in_junction(state.actor->road) ? short_stop : longest_red);
}

MotionCommand break_down(ActorState& state, const Handover& handover, ChainPosition place, const DriverOnWay& driver) {
    const double speed = handover.situation.speed;
    const double rear = place.along - handover.vehicle.length;
    const double wanted = speed_ahead(state, driver, rear);
    const double needed = squared(speed) / (2 * std::max(state.site.spot - rear, 0.01));
    const bool is_time_to_stop = wanted < 1 || needed > 0.9 * stopping_rate;
    if (!state.is_stopping && must_draw_ahead(state, rear, speed, driver))
        return {towards(driver.speed + getaway_speed, speed)};
    state.is_stopping = is_time_to_stop;
    MotionCommand motion{!is_time_to_stop ? towards(wanted, speed)
                         : wanted < 1     ? -stopping_rate
                                          : -std::min(needed, 1.5 * stopping_rate)};
    motion.past_at = rear - state.site.spot;
    const double gap = rear - driver.along;
    const bool has_arrived = gap <= state.settings.gap * driver.speed || has_stopped_for(state, driver, gap);
    if (speed < standstill && wanted < 1 && (has_arrived || state.is_called))
        motion.begins_at_gap = time_gap(gap, driver.speed);
    return motion;
}

} // namespace

double time_to_spot(const ActorState& state, const DriverOnWay& driver) {
    return state.site.profile.time(driver.along, state.site.spot) / driver.pace;
}

double place_of_gap(const ActorState& state, const DriverOnWay& driver) {
    return driver.along + std::max(state.settings.gap * driver.speed, least_gap);
}

double closing_share(const ActorState& state, const DriverOnWay& driver, double rear, double before) {
    return share_to_reach(state, driver, rear, state.site.profile.place_after(state.site.spot, -before * driver.pace));
}

double speed_ahead(const ActorState& state, const DriverOnWay& driver, double rear) {
    if (state.holds_gap())
        return std::max(speed_for_gap(state, driver, rear), 0.0);
    return std::min(driver.speed + getaway_speed, std::sqrt(2 * stopping_rate * std::max(state.site.spot - rear, 0.0)));
}

MotionCommand travel_ahead(ActorState& state, const Handover& handover, const FlatLane& lane,
                           const DriverOnWay& driver) {
    if (state.phase == ActorState::Phase::acting)
        return {}; // its actions say
    const LanePlace own{handover.vehicle.lane, handover.s};
    const std::optional<ChainPosition> place =
        state.site.way.abreast(own) ? state.site.way.abreast(own) : state.site.own_way.abreast(own);
    const bool lacks_side_lane = place && state.type() == ActorType::cut_in && place->along < state.site.passable_from;
    if (!place || place->along < driver.along || lacks_side_lane)
        return {.lets_go = true};
    return state.holds_gap() ? hold_gap(state, handover, lane, *place, driver)
                             : break_down(state, handover, *place, driver);
}

} // namespace roadloom::traffic
