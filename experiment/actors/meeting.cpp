#include "experiment/actors/meeting.hpp"

#include "experiment/actors/stream.hpp"
#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double speeding_up_lasts = 4;  // s for which the driver is expected to go on speeding up
constexpr double braking_lasts = 2;      // s; less, as an actor can make up for being early but not late
constexpr double firmly_speeding_up = 1; // m/s^2 from which they are expected to go on until their usual pace
constexpr double moving_off = 0.3;       // m/s^2, and m/s
constexpr double forecast_step = 0.5;    // s
constexpr int forecast_steps = 40;       // beyond which the driver's usual pace is taken
constexpr Range drivers_rates{-3, 1.5};  // m/s^2 that are expected of the driver
constexpr double pulling_away = 2;       // m/s^2, of one that waits to meet the driver
constexpr Range meeting_rates{-4, 3};    // m/s^2 with which it keeps its time in the end
constexpr double on_time_before = 8;     // s before its event at which it aims to be on time and at speed
constexpr double slowest_run_up = 0.3;   // of its speed; rather than crawl, it waits
constexpr double catching_up = 1.3;      // times its speed, at most
constexpr double most_mistimed = 1;      // s by which a crossing actor may be off
constexpr double most_extra_gap = 3;     // s; with more, it has crossed too long before the driver
constexpr double reckless_for = 8;       // s before its junction
constexpr double short_of_line = 4;      // m, at which it waits for a driver who does; further than `at_line`
constexpr double beyond_meeting = 50;    // m after which an oncoming one drives on by itself

/// The share of the profile that the driver is making for.
double intended_pace(const EventSite& site, const DriverOnWay& driver) {
    if (driver.speed < slowest_driver)
        return driver.pace;
    const double allowed = site.profile.speed_at(driver.along);
    const double present = driver.speed / allowed;
    if (driver.acceleration > firmly_speeding_up && present < driver.pace)
        return driver.pace;
    if (driver.acceleration > 0)
        return std::min(present + driver.acceleration * speeding_up_lasts / allowed,
                        std::max({1.0, driver.pace, present}));
    const bool brakes_for_road = site.profile.speed_at(driver.along + driver.speed * braking_lasts) < driver.speed;
    return brakes_for_road ? present : std::max(present + driver.acceleration * braking_lasts / allowed, present / 2);
}

/// s by which its front is to be at the zero of its own way after the driver's is at the spot.
double delay_of(const ActorState& state) {
    if (state.type() == ActorType::stream)
        return place_in_stream(state, state.member);
    const double passing = build_of(state.kind()).length / state.site.speed;
    if (state.type() == ActorType::crossing) // its middle meets the driver's front
        return -state.settings.early - passing / 2;
    return static_cast<double>(state.member) * (state.settings.spacing + passing) - state.settings.early;
}

double due_in(const ActorState& state) {
    return state.meets_in + delay_of(state);
}

/// From its event on it no longer answers to the driver, who may so avoid it.
double acceleration_in_event(const ActorState& state, double along, double speed) {
    const double usual = state.site.own_profile.speed_at(along);
    const double due = due_in(state);
    if (state.member > 0)
        return towards(speed_to_meet(state, along), speed);
    if (state.type() == ActorType::oncoming || state.is_on_cue || along >= 0)
        return towards(usual, speed);
    const double punctual = due > settling_time ? meeting_rates.clamp(2 * (-along - speed * due) / squared(due)) : 0;
    return std::clamp(punctual, towards(slowest_run_up * usual, speed), towards(catching_up * usual, speed));
}

/// Whether a crossing actor can no longer stop before its junction.
bool is_committed(const ActorState& state, double along, double speed) {
    return squared(speed) > 2 * firm_braking * (state.site.stop_line - along);
}

bool is_near_junction(const EventSite& site, double along, double speed) {
    return along > site.junction.low - reckless_for * speed - 2 * longest_vehicle;
}

bool is_held_up(const ActorState& state, const DriverOnWay& driver) {
    const bool moves_off = driver.speed > moving_off && driver.acceleration > moving_off;
    return (driver.speed < slowest_driver && !moves_off) ||
           driver.along + driver.queue_in < state.site.spot - longest_vehicle;
}

/// Before its event. While the driver waits, it does too, and claims no way: others would wait for it, and the driver
/// for them. It never waits inside the junction.
MotionCommand approach_junction(const ActorState& state, double along, double speed, const DriverOnWay& driver) {
    const EventSite& site = state.site;
    const double wanted = speed_to_meet(state, along);
    const double slowest = slowest_run_up * site.speed;
    if (is_committed(state, along, speed))
        return {towards(std::max(wanted, slowest), speed), Role::unheeded};
    if (is_held_up(state, driver) || wanted < slowest / 2)
        return {std::min(towards(wanted, speed), for_stop(speed, site.stop_line - short_of_line - along))};
    const bool claims_way = is_near_junction(site, along, speed) && due_in(state) < reckless_for + 2;
    return {towards(wanted, speed), claims_way ? Role::unheeded : Role::actor};
}

/// s, if its event is to begin now.
std::optional<double> gap_at_onset(const ActorState& state, double along, double speed, const DriverOnWay& driver) {
    const double to_spot = state.site.spot - driver.along;
    const bool crosses = state.type() == ActorType::crossing;
    const double gap = crosses ? time_gap(to_spot, driver.speed) : time_gap(to_spot - along, driver.speed + speed);
    if (state.is_called)
        return gap;
    if (gap <= 0 || driver.speed <= 1)
        return std::nullopt;
    if (gap <= state.settings.gap)
        return !crosses || can_be_in_time(state, along, speed) ? std::optional(gap) : std::nullopt;
    // Where the driver brakes at the last moment, it cannot hold back, and crosses at a wider gap.
    const bool cannot_wait = crosses && is_committed(state, along, speed) &&
                             time_gap(-along, speed) < state.settings.gap + delay_of(state) - most_mistimed;
    return cannot_wait && gap < state.settings.gap + most_extra_gap ? std::optional(gap) : std::nullopt;
}

} // namespace

double forecast_meeting(const ActorState& state, const DriverOnWay& driver) {
    const EventSite& site = state.site;
    const double gap = state.settings.gap;
    double along = driver.along;
    double speed = driver.speed;
    double spare = site.spot - along - gap * speed;
    if (spare <= 0)
        return (site.spot - along) / std::max(speed, 1.0);
    const double intended = intended_pace(site, driver);
    const Range rates = drivers_rates.including(std::max(driver.acceleration, 0.0));
    const double allowed_here = site.profile.speed_at(along);
    for (int step = 0; step < forecast_steps; ++step) {
        const double pace = std::lerp(intended, driver.pace, squared(1.0 * step / forecast_steps));
        // One who is slow on the open road takes a turn as fast as anybody.
        const double allowed = site.profile.speed_at(along + speed * forecast_step);
        const double wanted = std::min(pace * std::max(allowed, allowed_here), std::max(pace, 1.0) * allowed);
        const double change = forecast_step * rates.clamp((wanted - speed) / forecast_step);
        along += (speed + change / 2) * forecast_step;
        speed += change;
        const double before = std::exchange(spare, site.spot - along - gap * speed);
        if (spare <= 0)
            return (step + before / (before - spare)) * forecast_step + gap;
    }
    return forecast_steps * forecast_step + site.profile.time(along, site.spot) / driver.pace;
}

double forecast_stop(const EventSite& site, const DriverOnWay& driver) {
    double along = driver.along;
    double speed = driver.speed;
    if (const double left = std::max(site.spot - before_line - along, 0.0); squared(speed) >= 2 * easy_braking * left)
        return 2 * left / std::max(speed, 1.0);
    const double intended = intended_pace(site, driver);
    const auto braking_time = [](double from) { return from / (2 * easy_braking); }; // s more than without a stop
    for (int step = 0; step < forecast_steps; ++step) {
        const double left = site.spot - before_line - along;
        if (squared(speed) >= 2 * easy_braking * left)
            return step * forecast_step + left / std::max(speed, 1.0) + braking_time(speed);
        const double pace = std::lerp(intended, driver.pace, squared(1.0 * step / forecast_steps));
        const double wanted = pace * site.profile.speed_at(along + speed * forecast_step);
        const double change = forecast_step * drivers_rates.clamp((wanted - speed) / forecast_step);
        along += (speed + change / 2) * forecast_step;
        speed += change;
    }
    const double braking_from = std::max(along, site.spot - squared(speed) / (2 * easy_braking));
    const double last_speed = driver.pace * site.profile.speed_at(braking_from);
    return forecast_steps * forecast_step + site.profile.time(along, braking_from) / driver.pace +
           (site.spot - braking_from) / last_speed + braking_time(last_speed);
}

void expect_driver(ActorState& state, const DriverOnWay& driver) {
    if (state.phase == ActorState::Phase::preparing && !state.site.own_way.empty() && state.type() != ActorType::stream)
        state.meets_in = forecast_meeting(state, driver);
}

double timely_place(const ActorState& state) {
    return state.site.own_profile.place_after(0, -due_in(state));
}

double waiting_time(const ActorState& state, double along) {
    const double driving = state.site.own_profile.time(along, 0);
    return due_in(state) - on_time_before - std::max(driving - on_time_before, 0.0) / slowest_run_up;
}

double speed_to_meet(const ActorState& state, double along) {
    if (state.type() == ActorType::stream)
        return speed_in_stream(state, along);
    const double usual = state.site.own_profile.speed_at(along);
    const double spare = along - timely_place(state);
    if (spare > 0 && along < state.site.free_from)
        return usual; // the junction ahead may cost it the time
    const double at_once = slower_by(spare, pulling_away);
    const double evenly = spare / std::max(state.meets_in - state.settings.gap - on_time_before, 1.0);
    const bool can_roll = spare > 0 && evenly < (1 - slowest_run_up) * usual;
    return std::clamp(usual - (can_roll ? std::min(evenly, at_once) : at_once), 0.0, catching_up * usual);
}

bool can_be_in_time(const ActorState& state, double along, double speed) {
    const double due = due_in(state);
    if (along >= 0) // as one that is to cross early
        return std::abs(along / state.site.speed + due) < most_mistimed;
    const double soonest = time_for(static_cast<float>(-along), static_cast<float>(speed), meeting_rates.high,
                                    static_cast<float>(catching_up * state.site.speed));
    return soonest < due + most_mistimed;
}

MotionCommand come_to_meet(ActorState& state, const Handover& handover, const DriverOnWay& driver) {
    if (state.type() == ActorType::stream)
        return drive_in_stream(state, handover, driver);
    const EventSite& site = state.site;
    const double speed = handover.situation.speed;
    const bool crosses = state.type() == ActorType::crossing;
    const bool acts = state.phase == ActorState::Phase::acting;
    const std::optional<double> along = site.own_way.along({handover.vehicle.lane, handover.s});
    if (!along)
        return {.lets_go = true};
    const bool is_past = *along - handover.vehicle.length > site.junction.high + (crosses ? 0 : beyond_meeting);
    if (is_past && (acts || !crosses || !can_be_in_time(state, *along, speed)))
        return {.lets_go = true};

    MotionCommand motion = acts      ? MotionCommand{acceleration_in_event(state, *along, speed)}
                           : crosses ? approach_junction(state, *along, speed, driver)
                                     : MotionCommand{towards(speed_to_meet(state, *along), speed)};
    if (acts && crosses && is_near_junction(site, *along, speed))
        motion.role = Role::intruder;
    if (acts || state.member > 0)
        return motion;

    motion.begins_at_gap = gap_at_onset(state, *along, speed, driver);
    if (motion.begins_at_gap) {
        const bool keeps_time = crosses && !state.is_called;
        state.meets_in = keeps_time ? *motion.begins_at_gap : site.own_profile.time(*along, 0) - delay_of(state);
        if (!crosses && !state.is_called)
            motion.past_at = driver.along + *motion.begins_at_gap * driver.speed - site.spot;
    }
    return motion;
}

} // namespace roadloom::traffic
