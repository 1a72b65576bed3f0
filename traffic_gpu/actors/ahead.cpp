#include "traffic_gpu/actors/ahead.hpp"

#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"

namespace roadloom::traffic {
namespace {

constexpr Range easing_rates{0.8, 2.5};    // m/s^2 with which it takes up the driver's speed
constexpr double gap_settling_time = 12;   // s from there until the gap holds
constexpr double last_chance = 15;         // s before the piece's end by which the gap is to be closed
constexpr double least_closing = 3;        // m/s at which a driver who is close comes nearer
constexpr double least_gap = 5;            // m
constexpr double kept_share = 0.6;         // of its speed, which it keeps however slow the driver gets
constexpr double kept_within = 100;        // m beyond its gap
constexpr double boldest_pace = 1.15;      // times the driver's, in the bends and junctions before its piece
constexpr double stopping_rate = 4;        // m/s^2, of one that breaks down
constexpr double gap_in_hand = 0.3;        // s that it has to spare as it comes to stand
constexpr double furthest_past_spot = 600; // m
constexpr double unhurried_change = 3.5;   // s

/// Like closing_share(), for a gap that is to be there when the driver is at `goal`.
double share_to_reach(const Part& part, const DriverOnWay& driver, double rear, double goal) {
    const SpeedProfile& profile = part.venue.profile;
    const double drivers = profile.time(driver.along, goal);
    const double own = profile.time(rear, goal) + part.settings.gap * driver.pace;
    return drivers > 0 ? std::clamp(own / drivers, 0.0, 1.0) : 0;
}

/// m/s at which it is caught up with no sooner than it must be.
double cruising_speed(const Part& part, const DriverOnWay& driver, double rear) {
    const Venue& venue = part.venue;
    const double latest = venue.profile.place_after(venue.piece.high, -last_chance * driver.pace);
    const double deadline = std::isnan(part.settings.at) ? latest : std::min(venue.spot, latest);
    const double share = std::max(closing_share(part, driver, rear),
                                  std::min(slowest_share, share_to_reach(part, driver, rear, deadline)));
    return driver.has_set_off ? share * driver.pace * venue.profile.speed_at(rear) : 0;
}

double speed_for_gap(const Part& part, const DriverOnWay& driver, double rear) {
    const Venue& venue = part.venue;
    const double spare = rear - place_of_gap(part, driver);
    const double rate =
        easing_rates.clamp(driver.speed / std::max(time_to_spot(part, driver) - gap_settling_time, 1.0));
    const double easing = driver.speed + part.settings.gap * driver.acceleration - slower_by(spare, rate);
    // From afar it goes by the road, and from close by by the driver.
    const double afar = cruising_speed(part, driver, rear);
    const double cruising =
        std::lerp(std::min(afar, driver.speed - least_closing), afar, std::clamp(spare / kept_within, 0.0, 1.0));
    const double wanted = std::max({easing, cruising, part.least_speed});
    if (rear > venue.piece.low)
        return wanted;
    const double drivers_pace = std::max({1.0, driver.pace, driver.speed / venue.profile.speed_at(driver.along)});
    return std::min(wanted, boldest_pace * drivers_pace * venue.profile.speed_at(rear + driver.speed / 2));
}

void order_change(Conduct& conduct, int side, double seconds) {
    conduct.cue.side = static_cast<std::int8_t>(side);
    conduct.cue.change_tenths = static_cast<std::uint8_t>(std::lround(10 * seconds));
}

/// A driver who drops back for more room, or waits for the actor to move off, would otherwise bring both to a halt.
void keep_moving(Part& part, double speed, const FlatLane& lane, double spare, const DriverOnWay& driver) {
    const double kept = std::max({part.least_speed, kept_share * speed, driver.has_set_off ? slowest_driver : 0});
    part.least_speed = spare < kept_within ? std::min(kept, kept_share * lane.speed) : 0;
}

Conduct hold_gap(Part& part, const Handover& handover, const FlatLane& lane, Abreast place, const DriverOnWay& driver) {
    const Venue& venue = part.venue;
    const double rear = place.along - handover.vehicle.length;
    const double speed = handover.situation.speed;
    keep_moving(part, speed, lane, rear - place_of_gap(part, driver), driver);
    Conduct conduct{towards(speed_for_gap(part, driver, rear), speed)};
    conduct.past_at = part.is_called ? 0 : driver.along - venue.spot;

    const double gap = time_gap(rear - driver.along, driver.speed);
    const bool is_due =
        part.is_called ? rear >= venue.piece.low : !std::isnan(part.settings.at) && driver.along >= venue.spot;
    const bool is_ready =
        is_due && driver.speed > slowest_driver && std::abs(gap - part.settings.gap) <= part.settings.tolerance;
    const bool is_in_front = place.side_of_chain < 0;
    const bool is_changing = handover.vehicle.is_changing();
    if (part.type() == ActorType::lead) {
        if (!is_in_front)
            order_change(conduct, place.side_of_chain, unhurried_change);
        else if (is_ready && !is_changing)
            conduct.begins_at_gap = gap;
    } else if (is_in_front && is_changing && part.is_cutting_in) {
        conduct.begins_at_gap = gap;
    } else if (is_in_front) {
        part.is_cutting_in = false;
        order_change(conduct, waiting_side(*part.piece, *part.actor, lane), unhurried_change);
    } else if (!is_changing) {
        const Index towards_way = lane.beside.at(place.side_of_chain);
        const bool is_next_to_it = venue.way.along({towards_way}) || venue.own_way.along({towards_way});
        part.is_cutting_in |= is_ready && is_next_to_it;
        if (is_ready || !is_next_to_it)
            order_change(conduct, place.side_of_chain, is_next_to_it ? part.settings.over : unhurried_change);
    }
    return conduct;
}

/// Whether it would be too near the driver by the time that it stands, and has the road to go on first.
bool must_draw_ahead(const Part& part, double rear, double speed, const DriverOnWay& driver) {
    const double stands_at = rear + squared(speed) / (2 * stopping_rate);
    const double needed = driver.along + driver.speed * (speed / stopping_rate + part.settings.gap + gap_in_hand);
    const double furthest = std::min(part.venue.spot + furthest_past_spot, part.venue.piece.high - longest_vehicle);
    const bool is_parked = speed < standstill && rear > part.venue.spot - 1;
    return stands_at < std::min(needed, furthest) && !part.is_called && !is_parked;
}

Conduct break_down(Part& part, const Handover& handover, Abreast place, const DriverOnWay& driver) {
    const double speed = handover.situation.speed;
    const double rear = place.along - handover.vehicle.length;
    const double wanted = speed_ahead(part, driver, rear);
    const double needed = squared(speed) / (2 * std::max(part.venue.spot - rear, 0.01));
    const bool is_time_to_stop = wanted < 1 || needed > 0.9 * stopping_rate;
    if (!part.is_stopping && must_draw_ahead(part, rear, speed, driver))
        return {towards(driver.speed + getaway_speed, speed)};
    part.is_stopping = is_time_to_stop;
    Conduct conduct{!is_time_to_stop ? towards(wanted, speed)
                    : wanted < 1     ? -stopping_rate
                                     : -std::min(needed, 1.5 * stopping_rate)};
    conduct.past_at = rear - part.venue.spot;
    const double gap = rear - driver.along;
    // One who waits at a junction before its piece has not stopped for it.
    const bool has_stopped_for_it = driver.speed < 1 && gap < (driver.along >= part.venue.piece.low ? 200 : 20);
    const bool has_arrived = gap <= part.settings.gap * driver.speed || has_stopped_for_it;
    if (speed < standstill && wanted < 1 && (has_arrived || part.is_called))
        conduct.begins_at_gap = time_gap(gap, driver.speed);
    return conduct;
}

} // namespace

double time_to_spot(const Part& part, const DriverOnWay& driver) {
    return part.venue.profile.time(driver.along, part.venue.spot) / driver.pace;
}

double place_of_gap(const Part& part, const DriverOnWay& driver) {
    return driver.along + std::max(part.settings.gap * driver.speed, least_gap);
}

double closing_share(const Part& part, const DriverOnWay& driver, double rear, double before) {
    return share_to_reach(part, driver, rear, part.venue.profile.place_after(part.venue.spot, -before * driver.pace));
}

double speed_ahead(const Part& part, const DriverOnWay& driver, double rear) {
    if (part.holds_gap())
        return std::max(speed_for_gap(part, driver, rear), 0.0);
    return std::min(driver.speed + getaway_speed, std::sqrt(2 * stopping_rate * std::max(part.venue.spot - rear, 0.0)));
}

Conduct travel_ahead(Part& part, const Handover& handover, const FlatLane& lane, const DriverOnWay& driver, double dt) {
    const ActorSettings& settings = part.settings;
    const double speed = handover.situation.speed;
    if (part.phase == Part::Phase::acting) {
        const double braking = part.type() == ActorType::broken_down ? stopping_rate : settings.brake;
        const bool is_done = part.acted_for > settings.lasts - dt / 2;
        return {.acceleration = is_done ? 0 : std::clamp((settings.down_to - speed) / dt, -braking, 0.0),
                .lets_go = is_done && !handover.vehicle.is_changing()};
    }
    const LanePlace own{handover.vehicle.lane, handover.s};
    const std::optional<Abreast> place =
        part.venue.way.abreast(own) ? part.venue.way.abreast(own) : part.venue.own_way.abreast(own);
    const bool lacks_side_lane = place && part.type() == ActorType::cut_in && place->along < part.venue.passable_from;
    if (!place || place->along < driver.along || lacks_side_lane)
        return {.lets_go = true};
    return part.holds_gap() ? hold_gap(part, handover, lane, *place, driver)
                            : break_down(part, handover, *place, driver);
}

} // namespace roadloom::traffic
