// How hard a vehicle accelerates. There are no branches here, so a loop over it vectorises.
#pragma once

#include "scenario/model/traffic_settings.hpp"
#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

inline constexpr float far_away = 1e6F;       ///< m
inline constexpr float standing_gap = 2;      ///< m to the vehicle ahead; sets the density of a jam
inline constexpr float usual_time_gap = 1.2F; ///< s; sets a lane's capacity
inline constexpr float easy_braking = 2;      ///< m/s^2; less makes vehicles look further ahead, which costs time
inline constexpr float firm_braking = 4.5F;   ///< m/s^2: the most for comfort; less makes full braking common
inline constexpr float sudden_braking = 7;    ///< m/s^2: the most for a pedestrian; keep it below full_braking
inline constexpr float full_braking = 9;      ///< m/s^2; all count on it of their leader, so it sets safe gaps
inline constexpr float settling_time = 0.5F;  ///< s to correct a speed; below a step's length, speeds oscillate
inline constexpr float crash_margin = 0.75F;  ///< m left after full braking; with less, bodies touch
inline constexpr double creep_speed = 0.05;   ///< m/s, and m/s^2; with less, queues never quite stand

template <typename Real>
struct FollowingState {
    Real speed = 0;            ///< m/s
    Real desired = 1;          ///< m/s
    Real gap = far_away;       ///< m to the leader's rear
    Real leader_speed = 0;     ///< m/s
    Real stop = far_away;      ///< m to where it is to stand
    Real room = far_away;      ///< m in which it must be able to stop, for the sake of vehicles other than the leader
    Real distance = 1;         ///< Personality::distance
    Real max_acceleration = 1; ///< m/s^2, its highest acceleration
};

/// m that a follower has for stopping if the leader brakes fully now.
template <typename Real>
ON_DEVICE Real room_behind(Real gap, Real leader_speed) {
    return gap - Real(crash_margin) + leader_speed * leader_speed / (2 * full_braking);
}

template <typename Real>
ON_DEVICE Real free_road_term(const FollowingState<Real>& now) {
    const Real rising = now.max_acceleration * (1 - squared(squared(now.speed / now.desired)));
    const Real falling = greater<Real>((now.desired - now.speed) / settling_time, -3);
    return now.speed <= now.desired ? rising : falling;
}

/// The braking term of the intelligent driver model (Treiber, Hennecke and Helbing, 2000). m/s^2, never negative.
template <typename Real>
ON_DEVICE Real interaction_term(const FollowingState<Real>& now, Following following) {
    const Real time_gap =
        usual_time_gap * now.distance * static_cast<Real>(following.stopping_distance / usual_stopping_distance);
    const Real closing = (now.speed - now.leader_speed) / (2 * std::sqrt(now.max_acceleration * easy_braking));
    const Real wanted = standing_gap + greater<Real>(0, now.speed * (time_gap + closing));
    return now.max_acceleration * squared(wanted / greater(now.gap, Real(0.1)));
}

/// McGregor's rule: within the stopping distance, speed is in proportion to the gap. Her weights for the new speed,
/// 25 % when it is higher and 75 % when lower, are taken to hold for 0.1 s.
template <typename Real>
ON_DEVICE Real mcgregor_acceleration(const FollowingState<Real>& now, Following following) {
    const Real share = (now.gap - standing_gap) / (static_cast<Real>(following.stopping_distance) * now.distance);
    const Real change = now.desired * bounded<Real>(share, 0, 1) - now.speed;
    return lesser(change * (change > 0 ? Real(2.5) : Real(7.5)), free_road_term(now));
}

/// To stand after `distance` m: easily if there is time, else just as hard as it takes.
template <typename Real>
ON_DEVICE Real for_stop(Real speed, Real distance) {
    const Real needed = speed * speed / (2 * greater(distance, Real(0.005)));
    const Real allowed = std::sqrt(2 * easy_braking * greater<Real>(distance - speed * settling_time, 0));
    const Real easy = greater((allowed - speed) / settling_time, -needed);
    return needed > easy_braking ? -needed : easy;
}

/// m/s^2 for a step of `dt` s. Whatever the model says, the vehicle stays able to stop behind all others.
template <typename Real>
ON_DEVICE Real acceleration(const FollowingState<Real>& now, Following following, Real dt) {
    const Real idm = free_road_term(now) - interaction_term(now, following);
    const Real mcgregor = mcgregor_acceleration(now, following);
    const Real wish = greater<Real>(following.model == FollowingModel::idm ? idm : mcgregor, -firm_braking);
    const Real room = lesser(now.room, room_behind(now.gap, now.leader_speed)) - now.speed * dt;
    const Real safe = (std::sqrt(2 * (full_braking - 1) * greater<Real>(room, 0)) - now.speed) / dt;
    const Real chosen = lesser(lesser(wish, safe), for_stop(now.speed, now.stop));
    const Real halting = -now.speed / dt;
    const Real at_a_crawl = chosen < Real(creep_speed) ? halting : chosen;
    return greater<Real>(greater(now.speed < Real(creep_speed) ? at_a_crawl : chosen, halting), -full_braking);
}

} // namespace roadloom::traffic
