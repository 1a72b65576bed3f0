#include "traffic_gpu/actors/meeting.hpp"

#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double speeding_up_lasts = 4; // s for which the driver is expected to go on speeding up
constexpr double braking_lasts = 2;     // s; less, as an actor can make up for being early but not late
constexpr double moving_off = 0.3;      // m/s^2, and m/s
constexpr double forecast_step = 0.5;   // s
constexpr int forecast_steps = 40;      // beyond which the driver's usual pace is taken
constexpr Range drivers_rates{-3, 1.5}; // m/s^2 that are expected of the driver
constexpr double pulling_away = 2;      // m/s^2, of one that waits to meet the driver
constexpr Range meeting_rates{-4, 3};   // m/s^2 with which it keeps its time in the end
constexpr double on_time_before = 8;    // s before its event at which it aims to be on time and at speed
constexpr double slowest_run_up = 0.3;  // of its speed; rather than crawl, it waits
constexpr double catching_up = 1.3;     // times its speed, at most
constexpr double most_mistimed = 1;     // s by which a crossing actor may be off
constexpr double most_extra_gap = 3;    // s; with more, it has crossed too long before the driver
constexpr double reckless_for = 8;      // s before its junction
constexpr double short_of_line = 4;     // m, at which it waits for a driver who does; further than `at_line`
constexpr double beyond_meeting = 50;   // m after which an oncoming one drives on by itself

/// The share of the profile that the driver is making for.
double intended_pace(const Venue& venue, const DriverOnWay& driver) {
    if (driver.speed < slowest_driver)
        return driver.pace;
    const double allowed = venue.profile.speed_at(driver.along);
    const double present = driver.speed / allowed;
    if (driver.acceleration > 0)
        return std::min(present + driver.acceleration * speeding_up_lasts / allowed,
                        std::max({1.0, driver.pace, present}));
    const bool brakes_for_road = venue.profile.speed_at(driver.along + driver.speed * braking_lasts) < driver.speed;
    return brakes_for_road ? present : std::max(present + driver.acceleration * braking_lasts / allowed, present / 2);
}

/// s until the driver is `gap` from the spot, plus that. They are taken to slow down for bends and turns, to move off
/// if they stand, and to return to their usual pace.
double forecast_meeting(const Part& part, const DriverOnWay& driver) {
    const Venue& venue = part.venue;
    const double gap = part.settings.gap;
    double along = driver.along;
    double speed = driver.speed;
    double spare = venue.spot - along - gap * speed;
    if (spare <= 0)
        return (venue.spot - along) / std::max(speed, 1.0);
    const double intended = intended_pace(venue, driver);
    const double allowed_here = venue.profile.speed_at(along);
    for (int step = 0; step < forecast_steps; ++step) {
        const double pace = std::lerp(intended, driver.pace, squared(1.0 * step / forecast_steps));
        // One who is slow on the open road takes a turn as fast as anybody.
        const double allowed = venue.profile.speed_at(along + speed * forecast_step);
        const double wanted = std::min(pace * std::max(allowed, allowed_here), std::max(pace, 1.0) * allowed);
        const double change = forecast_step * drivers_rates.clamp((wanted - speed) / forecast_step);
        along += (speed + change / 2) * forecast_step;
        speed += change;
        const double before = std::exchange(spare, venue.spot - along - gap * speed);
        if (spare <= 0)
            return (step + before / (before - spare)) * forecast_step + gap;
    }
    return forecast_steps * forecast_step + venue.profile.time(along, venue.spot) / driver.pace;
}

/// s by which its front is to be at the zero of its own way after the driver's is at the spot.
double delay_of(const Part& part) {
    const double passing = build_of(part.kind()).length / part.venue.speed;
    if (part.type() == ActorType::crossing) // its middle meets the driver's front
        return -part.settings.early - passing / 2;
    return static_cast<double>(part.member) * (part.settings.spacing + passing);
}

double due_in(const Part& part) {
    return part.meets_in + delay_of(part);
}

/// From its event on it no longer answers to the driver, who may so avoid it.
double acceleration_in_event(const Part& part, double along, double speed) {
    const double usual = part.venue.own_profile.speed_at(along);
    const double due = due_in(part);
    if (part.member > 0)
        return towards(speed_to_meet(part, along), speed);
    if (part.type() == ActorType::oncoming || part.is_on_cue || along >= 0)
        return towards(usual, speed);
    const double punctual = due > settling_time ? meeting_rates.clamp(2 * (-along - speed * due) / squared(due)) : 0;
    return std::clamp(punctual, towards(slowest_run_up * usual, speed), towards(catching_up * usual, speed));
}

/// Whether a crossing actor can no longer stop before its junction.
bool is_committed(const Part& part, double along, double speed) {
    return squared(speed) > 2 * firm_braking * (part.venue.stop_line - along);
}

bool is_near_junction(const Venue& venue, double along, double speed) {
    return along > venue.junction.low - reckless_for * speed - 2 * longest_vehicle;
}

bool is_held_up(const Part& part, const DriverOnWay& driver) {
    const bool moves_off = driver.speed > moving_off && driver.acceleration > moving_off;
    return (driver.speed < slowest_driver && !moves_off) ||
           driver.along + driver.queue_in < part.venue.spot - longest_vehicle;
}

/// Before its event. While the driver waits, it does too, and claims no way: others would wait for it, and the driver
/// for them. It never waits inside the junction.
Conduct approach_junction(const Part& part, double along, double speed, const DriverOnWay& driver) {
    const Venue& venue = part.venue;
    const double wanted = speed_to_meet(part, along);
    const double slowest = slowest_run_up * venue.speed;
    if (is_committed(part, along, speed))
        return {towards(std::max(wanted, slowest), speed), Role::unheeded};
    if (is_held_up(part, driver) || wanted < slowest / 2)
        return {std::min(towards(wanted, speed), for_stop(speed, venue.stop_line - short_of_line - along))};
    const bool claims_way = is_near_junction(venue, along, speed) && due_in(part) < reckless_for + 2;
    return {towards(wanted, speed), claims_way ? Role::unheeded : Role::actor};
}

/// s, if its event is to begin now.
std::optional<double> gap_at_onset(const Part& part, double along, double speed, const DriverOnWay& driver) {
    const double to_spot = part.venue.spot - driver.along;
    const bool crosses = part.type() == ActorType::crossing;
    const double gap = crosses ? time_gap(to_spot, driver.speed) : time_gap(to_spot - along, driver.speed + speed);
    if (part.is_called)
        return gap;
    if (gap <= 0 || driver.speed <= 1)
        return std::nullopt;
    if (gap <= part.settings.gap)
        return !crosses || can_be_in_time(part, along, speed) ? std::optional(gap) : std::nullopt;
    // Where the driver brakes at the last moment, it cannot hold back, and crosses at a wider gap.
    const bool cannot_wait = crosses && is_committed(part, along, speed) &&
                             time_gap(-along, speed) < part.settings.gap + delay_of(part) - most_mistimed;
    return cannot_wait && gap < part.settings.gap + most_extra_gap ? std::optional(gap) : std::nullopt;
}

} // namespace

void expect_driver(Part& part, const DriverOnWay& driver) {
    if (part.phase == Part::Phase::preparing && !part.venue.own_way.empty())
        part.meets_in = forecast_meeting(part, driver);
}

double timely_place(const Part& part) {
    return part.venue.own_profile.place_after(0, -due_in(part));
}

double waiting_time(const Part& part, double along) {
    const double driving = part.venue.own_profile.time(along, 0);
    return due_in(part) - on_time_before - std::max(driving - on_time_before, 0.0) / slowest_run_up;
}

double speed_to_meet(const Part& part, double along) {
    const double usual = part.venue.own_profile.speed_at(along);
    const double spare = along - timely_place(part);
    if (spare > 0 && along < part.venue.free_from)
        return usual; // the junction ahead may cost it the time
    const double at_once = slower_by(spare, pulling_away);
    const double evenly = spare / std::max(part.meets_in - part.settings.gap - on_time_before, 1.0);
    const bool can_roll = spare > 0 && evenly < (1 - slowest_run_up) * usual;
    return std::clamp(usual - (can_roll ? std::min(evenly, at_once) : at_once), 0.0, catching_up * usual);
}

bool can_be_in_time(const Part& part, double along, double speed) {
    const double due = due_in(part);
    if (along >= 0) // as one that is to cross early
        return std::abs(along / part.venue.speed + due) < most_mistimed;
    const double soonest = time_for(static_cast<float>(-along), static_cast<float>(speed), meeting_rates.high,
                                    static_cast<float>(catching_up * part.venue.speed));
    return soonest < due + most_mistimed;
}

Conduct come_to_meet(Part& part, const Handover& handover, const DriverOnWay& driver) {
    const Venue& venue = part.venue;
    const double speed = handover.situation.speed;
    const bool crosses = part.type() == ActorType::crossing;
    const bool acts = part.phase == Part::Phase::acting;
    const std::optional<double> along = venue.own_way.along({handover.vehicle.lane, handover.s});
    if (!along)
        return {.lets_go = true};
    const bool is_past = *along - handover.vehicle.length > venue.junction.high + (crosses ? 0 : beyond_meeting);
    if (is_past && (acts || !crosses || !can_be_in_time(part, *along, speed)))
        return {.lets_go = true};

    Conduct conduct = acts      ? Conduct{acceleration_in_event(part, *along, speed)}
                      : crosses ? approach_junction(part, *along, speed, driver)
                                : Conduct{towards(speed_to_meet(part, *along), speed)};
    if (acts && crosses && is_near_junction(venue, *along, speed))
        conduct.role = Role::intruder;
    if (acts || part.member > 0)
        return conduct;

    conduct.begins_at_gap = gap_at_onset(part, *along, speed, driver);
    if (conduct.begins_at_gap) {
        const bool keeps_time = crosses && !part.is_called;
        part.meets_in = keeps_time ? *conduct.begins_at_gap : venue.own_profile.time(*along, 0) - delay_of(part);
        if (!crosses && !part.is_called)
            conduct.past_at = driver.along + *conduct.begins_at_gap * driver.speed - venue.spot;
    }
    return conduct;
}

} // namespace roadloom::traffic
