#include "experiment/actors/stream.hpp"

#include "experiment/actors/meeting.hpp"
#include "experiment/car/car.hpp"
#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"

#include <fmt/core.h>

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double first_lag = 1;          // s from the driver's stop to the first front; too short to go before it
constexpr double pace_rate = 2;          // m/s^2 with which the whole stream changes its speed
constexpr Range stream_paces{0, 1.3};    // of its speed
constexpr double slowest_rolling = 0.3;  // likewise; rather than crawl, it waits
constexpr double on_pace_before = 6;     // s before its event at which it aims to be on time and at speed
constexpr double even_before = 1;        // s before the driver's path from which it is at speed in any case
constexpr double released_beyond = 150;  // m past the junction; sooner, one that slows would hold up the rest
constexpr double braking_for_driver = 3; // m/s^2 that a stop before the driver must need; less gives way to them
constexpr double kept_clear = 2;         // m that it leaves before them
constexpr double path_step = 0.1;        // m between the points of a path that are tried
constexpr double stopped_short = 8;      // m before their line within which a driver who stands has arrived

bool is_streams_head(const ActorState& state) {
    return state.type() == ActorType::stream && state.member == 0;
}

bool share_stream(const ActorState& one, const ActorState& other) {
    return one.actor == other.actor && one.piece == other.piece;
}

/// The first m of `along` at which the car lies in the path of the stream's vehicles.
std::optional<double> car_in_path(const ActorState& state, Range along, const DriverState& car) {
    const Vec2 forward = direction(car.heading);
    for (double at = along.low; at < along.high;) {
        const Vec2 offset = state.site.own_way.point_at(at) - car.position.plan();
        const double clearance = norm({std::max(0.0, std::abs(dot(forward, offset)) - car::length / 2),
                                       std::max(0.0, std::abs(cross(forward, offset)) - car::width / 2)}) -
                                 build_of(state.kind()).width / 2;
        if (clearance < 0)
            return at;
        at += std::max(clearance, path_step);
    }
    return std::nullopt;
}

/// s until a member's front is at that place, by the timetable.
double due_at(const ActorState& state, std::size_t member, double along) {
    return state.meets_in + place_in_stream(state, member) + state.site.own_profile.time(0, along);
}

double passing_time(const ActorState& state) {
    return build_of(state.kind()).length / state.site.speed;
}

/// s after which the first vehicle should be at the zero of its way.
double wanted_time(const ActorState& head, const DriverOnWay& driver) {
    const EventSite& site = head.site;
    if (!head.actor->crosses())
        return forecast_meeting(head, driver);
    return forecast_stop(site, driver) + first_lag - site.own_profile.time(0, site.waiting.conflict);
}

double wanted_pace(const ActorState& head, double wanted) {
    const double speed = head.site.speed;
    const double spare = (wanted - head.meets_in) * speed; // m by which it is early
    const double at_once = slower_by(spare, pace_rate);
    const double evenly = spare / std::max(wanted - head.settings.gap - on_pace_before, 1.0);
    const double slower = spare < 0                                ? std::max(2 * evenly, at_once)
                          : evenly < (1 - slowest_rolling) * speed ? std::min(evenly, at_once)
                                                                   : at_once;
    return stream_paces.clamp(1 - slower / speed);
}

void run_timetable(ActorState& state, double pace, double dt) {
    const double most = pace_rate / state.site.speed * dt;
    const double change = std::clamp(pace - state.stream.pace, -most, most);
    state.stream.pace += change;
    state.stream.pace_change = change / dt;
    // Once it acts, `meets_in` is counted down at the full pace, as for any actor.
    state.meets_in -= (state.stream.pace - (state.phase == ActorState::Phase::acting ? 1 : 0)) * dt;
}

/// Before its event. Until a vehicle has entered, the timetable is free to jump.
void adapt_timetable(std::span<ActorState> states, ActorState& head, const DriverOnWay& driver, double dt) {
    const double wanted = wanted_time(head, driver);
    const bool has_entered = std::ranges::any_of(
        states, [&](const ActorState& state) { return share_stream(state, head) && state.vehicle != 0; });
    if (!has_entered) {
        head.meets_in = wanted;
        head.stream = {};
    } else {
        if (!std::exchange(head.stream.is_running, true) && head.vehicle != 0) // it may have had to enter further back
            head.meets_in = std::max(head.meets_in, head.site.own_profile.time(head.stream.along, 0));
        run_timetable(head, wanted_pace(head, wanted), dt);
    }
    for (ActorState& state : states)
        if (share_stream(state, head)) {
            state.meets_in = head.meets_in;
            state.stream.pace = head.stream.pace;
            state.stream.pace_change = head.stream.pace_change;
        }
}

/// Whether it has only just the room left to be at its speed where it passes the driver.
bool must_run(const ActorState& head) {
    const double speeding_up = std::abs(1 - squared(head.stream.pace)) * head.site.speed / (2 * pace_rate);
    return due_at(head, 0, head.site.waiting.conflict) < speeding_up + even_before;
}

/// s, if its event is to begin now.
std::optional<double> stream_onset(const ActorState& head, const DriverOnWay& driver) {
    const double to_spot = head.site.spot - driver.along;
    const double gap = time_gap(to_spot, driver.speed);
    const bool has_arrived = head.actor->crosses() && to_spot < stopped_short && driver.speed < crawl;
    return head.is_called || gap <= head.settings.gap || has_arrived || must_run(head) ? std::optional(gap)
                                                                                       : std::nullopt;
}

/// Nothing while the driver may yet take a gap. `last` is the stream's last vehicle.
std::optional<GapDecision> decision_at(const ActorState& last, const DriverState& car) {
    const EventSite& site = last.site;
    const std::size_t gaps = last.settings.gaps.size();
    GapDecision decision{.actor = last.actor->name, .node = last.piece->node().name, .piece = last.piece->id};
    const bool is_there = last.phase == ActorState::Phase::acting && !site.way.empty() && !site.own_way.empty();
    const std::optional<double> touch = is_there ? car_in_path(last, site.own_way.extent(), car) : std::nullopt;
    const double place = touch.value_or(site.waiting.conflict);
    std::size_t passed = 0;
    while (passed <= gaps && due_at(last, passed, place) < 0)
        ++passed;
    if (is_there && !touch && passed <= gaps)
        return std::nullopt;
    decision.rejected = static_cast<int>(std::max<std::size_t>(passed, 1) - 1);
    if (touch && passed <= gaps) {
        decision.number = static_cast<int>(passed);
        decision.gap = passed == 0 ? due_at(last, 0, place) : last.settings.gaps[passed - 1];
    }
    return decision;
}

/// The gap is not what it was set to be if the vehicle that is to close it should be in view, and is not there.
void note_decision(std::span<ActorState> states, const ActorState& last, const GapDecision& decision,
                   const Sight& sight, std::vector<StageEvent>& events) {
    events.emplace_back(decision);
    for (ActorState& state : states) {
        if (!share_stream(state, last))
            continue;
        state.stream.is_decided = true;
        if (decision.number == static_cast<int>(state.member) && state.phase == ActorState::Phase::acting &&
            !state.was_played && sight.depth(last.site.own_way.point_at(timely_place(state))) < 0)
            events.emplace_back(
                StageMissed{decision.actor, decision.node, decision.piece,
                            fmt::format("vehicle {} of its stream found no place out of view", state.member + 1)});
    }
}

/// As a vehicle comes to the driver's path: the gap before it may be off, if either was held up.
void check_gap(std::span<const ActorState> states, ActorState& state, std::vector<StageEvent>& events) {
    constexpr double gap_tolerance = 0.05; // s
    StreamState& stream = state.stream;
    if (state.vehicle == 0 || stream.is_decided || stream.late_by || stream.along < state.site.waiting.conflict)
        return;
    stream.late_by = -due_at(state, state.member, stream.along);
    for (const ActorState& before : states)
        if (const double error = *stream.late_by - before.stream.late_by.value_or(NAN);
            share_stream(before, state) && before.member + 1 == state.member && std::abs(error) > gap_tolerance)
            events.emplace_back(StageMissed{state.actor->name, state.piece->node().name, state.piece->id,
                                            fmt::format("gap {} of its stream was {:.2f} s instead of {:g} s",
                                                        state.member, state.settings.gaps[before.member] + error,
                                                        state.settings.gaps[before.member])});
}

void watch_driver(ActorState& state, const DriverOnWay& driver, const DriverState& car) {
    StreamState& stream = state.stream;
    const EventSite& site = state.site;
    stream.is_past_line = stream.is_past_line || (!site.way.empty() && driver.along > site.waiting.line);
    stream.driver_at.reset();
    if (state.vehicle == 0)
        return;
    const double reach = kept_clear + longest_vehicle + squared(site.speed) / braking_for_driver;
    stream.driver_at = car_in_path(state, {stream.along, stream.along + reach}, car);
    if (stream.driver_at) {
        const Vec2 tangent = site.own_way.point_at(*stream.driver_at + 1) - site.own_way.point_at(*stream.driver_at);
        stream.driver_speed = std::max(0.0, car.speed * dot(direction(car.heading), tangent));
    }
}

/// m/s^2. It brakes late, as one who has the right of way does.
double for_driver_in_path(const ActorState& state, double speed) {
    const StreamState& stream = state.stream;
    if (!stream.driver_at)
        return HUGE_VAL;
    const double room = *stream.driver_at - stream.along - kept_clear;
    const double closing = std::max(speed - stream.driver_speed, 0.0);
    if (room < path_step)
        return closing > 0 ? -double{full_braking} : 0;
    const double needed = squared(closing) / (2 * room);
    return needed > braking_for_driver ? -std::min<double>(needed, full_braking) : HUGE_VAL;
}

/// s from now, in which a vehicle is in the driver's path. They are in the order of their beginning.
std::vector<Range> busy_times(std::span<const ActorState> states) {
    std::vector<Range> busy;
    for (const ActorState& state : states)
        if (state.type() == ActorType::stream && state.vehicle != 0 && state.site.waiting.is_in_path &&
            state.element() == states.front().element()) {
            const double speed = std::max(state.stream.speed, state.stream.pace * state.site.speed / 2 + standstill);
            const double front = (state.site.waiting.conflict - state.stream.along) / speed;
            busy.push_back({front, front + build_of(state.kind()).length / speed});
        }
    std::ranges::sort(busy, {}, &Range::low);
    return busy;
}

} // namespace

double place_in_stream(const ActorState& state, std::size_t member) {
    double delay = 0;
    for (std::size_t index = 0; index < member; ++index)
        delay += passing_time(state) + state.settings.gaps[index];
    return delay;
}

void time_streams(std::span<ActorState> states, const DriverOnWay& driver, const Frame& frame, double dt,
                  std::vector<StageEvent>& events) {
    for (ActorState& state : states) {
        const bool acts = state.phase == ActorState::Phase::acting;
        if (state.type() != ActorType::stream)
            continue;
        if (state.phase != ActorState::Phase::over && !state.site.own_way.empty()) {
            if (acts)
                run_timetable(state, 1, dt);
            else if (is_streams_head(state))
                adapt_timetable(states, state, driver, dt);
            watch_driver(state, driver, frame.driver);
            check_gap(states, state, events);
        }
        state.stream.has_begun = state.stream.has_begun || acts;
        if (state.member + 1 == state.actor->count && state.stream.has_begun && !state.stream.is_decided)
            if (const std::optional<GapDecision> decision = decision_at(state, frame.driver))
                note_decision(states, state, *decision, frame.sight(), events);
        // Nobody misses the rest of a stream that the driver has left behind.
        if (acts && state.stream.is_decided && state.vehicle == 0 &&
            (state.site.way.empty() || timely_place(state) > -longest_vehicle))
            state.phase = ActorState::Phase::over;
    }
}

double speed_in_stream(const ActorState& state, double along) {
    const double usual = state.site.own_profile.speed_at(along);
    const double wanted = state.stream.pace * usual - slower_by(along - timely_place(state), pace_rate);
    // One that the driver has held up does not chase its place.
    return std::clamp(wanted, 0.0, (state.stream.is_decided ? 1 : stream_paces.high + 0.1) * usual);
}

MotionCommand drive_in_stream(ActorState& state, const Handover& handover, const DriverOnWay& driver) {
    const EventSite& site = state.site;
    const std::optional<double> along = site.own_way.along({handover.vehicle.lane, handover.s});
    if (!along || *along > site.junction.high + released_beyond)
        return {.lets_go = true};
    const double speed = handover.situation.speed;
    state.stream.along = *along;
    state.stream.speed = speed;
    const double wanted = speed_in_stream(state, *along);
    const double with_stream = wanted > 0 ? state.stream.pace_change * site.speed : 0;
    MotionCommand motion{std::min(towards(wanted, speed) + with_stream, for_driver_in_path(state, speed))};
    // The automatic driver picks its gap by wait_for_gap(). At junctions before, it gives way to the whole stream.
    if (*along - handover.vehicle.length < std::max(site.junction.high, site.waiting.conflict + longest_vehicle))
        motion.role = *along < site.free_from ? Role::intruder : Role::unheeded;
    if (state.phase == ActorState::Phase::preparing && state.member == 0)
        motion.begins_at_gap = stream_onset(state, driver);
    return motion;
}

double wait_for_gap(std::span<const ActorState> states, const DriverOnWay& driver, double critical_gap) {
    constexpr double moving_off_rate = 1.8; // m/s^2
    constexpr double behind_rear = 0.8;     // s after a vehicle at which the driver means to reach its path
    constexpr double half_path = 2;         // m before the middle of that path at which they do
    constexpr double start_within = 1.5;    // s by which they may set off late
    const auto next = std::ranges::find_if(states, [](const ActorState& state) {
        return state.type() == ActorType::stream && state.vehicle != 0 && state.site.waiting.is_in_path &&
               !state.site.way.empty() && !state.stream.is_past_line;
    });
    if (next == states.end())
        return HUGE_VAL;
    const WaitingPlace& place = next->site.waiting;
    const double room = place.line - before_line - driver.along;
    const double to_path = std::sqrt(2 * std::max(place.to_path + before_line - half_path, 0.0) / moving_off_rate);
    const double head_start = std::max(to_path - behind_rear, 0.0);
    const bool is_at_line = room < at_line - before_line;
    if (room < 0.5 && squared(driver.speed) > 2 * firm_braking * std::max(room + before_line, 0.0))
        return HUGE_VAL; // they are on their way
    double opens = -HUGE_VAL;
    for (const Range busy : busy_times({next, states.end()})) {
        const bool is_wide = busy.low - opens >= critical_gap && busy.low >= head_start + critical_gap - start_within;
        if (is_at_line && is_wide && opens <= head_start)
            return HUGE_VAL;
        opens = std::max(opens, busy.high);
    }
    return opens <= (is_at_line ? head_start : 0) ? HUGE_VAL : std::max(room, 0.0);
}

} // namespace roadloom::traffic
