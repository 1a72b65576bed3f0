#include "experiment/story/places.hpp"
#include "experiment/story/separation.hpp"
#include "experiment/story/speed_actions.hpp"

namespace roadloom {
namespace {

constexpr double creeping = 1e-3;     // m/s below which one stands
constexpr double hardest_change = 20; // m/s^2: the last moments would otherwise ask for any acceleration

/// What is left of an approach. All of it counts in the direction of travel.
struct ApproachLeft {
    double distance = 0; ///< m
    double time = 0;     ///< s
    double speed = 0;    ///< m/s, now
};

/// m/s after `dt` s on the way to any final speed: at one rate, unless that would take it backwards.
double next_speed(const ApproachLeft& left, double dt) {
    const double time = std::max(left.time, dt);
    if (left.speed * time > 2 * left.distance)
        return std::max(0.0, left.speed - dt * left.speed * left.speed / std::max(left.distance, 1e-3));
    return left.speed + dt * 2 * (left.distance - left.speed * time) / (time * time);
}

/// The same for a given final speed. The gentlest way has one rate, first up and then down or the other way round.
/// Where that would take it backwards, it stands in between.
double next_speed(const ApproachLeft& left, double final_speed, double dt) {
    if (left.time <= dt)
        return final_speed;
    const double excess = left.distance - (left.speed + final_speed) * left.time / 2;
    const double root = std::hypot(2 * excess, (final_speed - left.speed) * left.time);
    double rate = (2 * std::abs(excess) + root) / (left.time * left.time);
    if (excess >= 0)
        return std::min(left.speed + rate * dt, final_speed + rate * (left.time - dt));
    if (rate * left.time > left.speed + final_speed)
        rate = (left.speed * left.speed + final_speed * final_speed) / (2 * std::max(left.distance, 1e-3));
    return std::max({0.0, left.speed - rate * dt, final_speed - rate * (left.time - dt)});
}

/// The same, where the final speed holds over the last part of the way.
double next_speed(Playing& playing, const ArriveAction& action, SpeedTask& task, ApproachLeft left,
                  double final_speed) {
    const double asked = std::abs(playing.read(action.steady)) * (action.is_steady_time ? final_speed : 1);
    const double steady = final_speed > creeping ? std::min(asked, left.distance) : 0;
    if (steady > 0) {
        left.distance -= steady;
        left.time -= steady / final_speed;
        const bool waits = left.speed < creeping && left.time > playing.dt / 2;
        task.is_steady = task.is_steady || (left.distance <= 0 && !waits);
        if (task.is_steady || left.distance <= 0)
            return task.is_steady ? final_speed : 0;
    }
    // OpenSCENARIO leaves the profile open. In esmini, which its files are tried in, one who starts at the final speed
    // steps to the speed from which a single rate leads back to it.
    if (playing.storyboard->story && task.elapsed == 0 && std::abs(left.speed - final_speed) < creeping &&
        left.time > playing.dt)
        if (const double line = 2 * left.distance / left.time - final_speed; line >= 0 && line <= 2 * final_speed)
            return line;
    const double most = hardest_change * playing.dt;
    return std::clamp(next_speed(left, final_speed, playing.dt), left.speed - most, left.speed + most);
}

} // namespace

bool start_task(Playing& playing, EntityIndex /*entity*/, const ArriveAction& action, SpeedTask& task) {
    PlaceFinder finder(playing);
    const std::optional<FoundPlace> own = finder.find(action.place);
    const std::optional<FoundPlace> theirs = finder.find(action.their_place);
    if (!own || !theirs)
        return false;
    task.destinations = {AimedPlace{*own}, AimedPlace{*theirs}};
    task.sign =
        task.from < 0 || (action.final_speed && !action.final_speed->of && playing.read(action.final_speed->value) < 0)
            ? -1
            : 1;
    return true;
}

SpeedWish wish_of(Playing& playing, EntityIndex entity, const ArriveAction& action, SpeedTask& task) {
    const EntityState& other = playing.states[action.with];
    if (!other.is_present)
        return {.is_done = true};
    const double speed = playing.states[entity].speed;
    const double early = playing.read(action.early);
    const double their_speed = std::abs(other.speed);
    const double their_way = distance_to_go(playing, action.with, task.destinations[1]);
    const double their_distance = their_speed < creeping ? std::abs(their_way) : their_way * (other.speed < 0 ? -1 : 1);
    const ApproachLeft left{task.sign * distance_to_go(playing, entity, task.destinations[0]),
                            their_speed < creeping ? largest_story_number : their_distance / their_speed - early,
                            std::max(0.0, task.sign * speed)};
    std::optional<double> final_speed;
    if (action.final_speed)
        final_speed = std::min(std::abs(read_speed(playing, *action.final_speed)), fastest_entity);

    const bool is_done = left.distance <= action.tolerance ||
                         their_distance + std::max(0.0, -early) * their_speed <= action.their_tolerance;
    double wanted = final_speed.value_or(left.speed);
    if (!is_done && final_speed)
        wanted = next_speed(playing, action, task, left, *final_speed);
    else if (!is_done)
        wanted = std::min(next_speed(left, playing.dt), left.speed + hardest_change * playing.dt);
    // One whose limit is too low for the gentlest way sets off sooner.
    const double most = playing.read_limit(action.limits.acceleration);
    if (!is_done && !task.is_steady && left.time > 0 &&
        left.distance >= (left.speed + most * left.time / 2) * left.time)
        wanted = std::max(wanted, left.speed + most * playing.dt);

    SpeedWish wish{within_limits(playing, action.limits, speed, (task.sign * wanted - speed) / playing.dt),
                   std::nullopt, is_done, true};
    if (is_done)
        wish.final_speed = task.sign * wanted;
    return wish;
}

} // namespace roadloom
