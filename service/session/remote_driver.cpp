#include "service/session/remote_driver.hpp"

namespace roadloom {
namespace {

constexpr double gentle_brake = 0.25;                     // when controls stop coming; more jolts the participant
constexpr double longest_glide = 0.9 * car::longest_move; // m a step; a step refuses more than car::longest_move
constexpr double start_leeway = 10;                       // m; with more, a pose left from the last drive moves the car
constexpr double fastest_turn = 100;                      // rad/s; only to refuse nonsense, so no car may reach it

CarPose carried_on(CarPose pose, double yaw_rate, double seconds) {
    const double travel = pose.speed * seconds;
    const double turn = yaw_rate * seconds;
    pose.position = pose.position + at_height(travel * direction(pose.heading + turn / 2),
                                              std::isnan(pose.pitch) ? 0 : travel * std::sin(pose.pitch));
    pose.heading += turn;
    return pose;
}

} // namespace

void RemoteDriver::set_controls(const Controls& controls, Clock::time_point now) {
    const Controls sound = checked(controls);
    const std::lock_guard lock(mutex_);
    controls_ = sound;
    pose_.reset();
    heard_ = now;
}

void RemoteDriver::set_pose(const PublishedState& published, const CarPose& pose, double yaw_rate,
                            const Controls& controls, Clock::time_point now) {
    const Controls sound = checked(controls);
    // Checked where it will be at the end of the longest guess, so that no step refuses it.
    const CarPose furthest = carried_on(pose, yaw_rate, longest_guess);
    check_move({.position = pose.position}, pose);
    check_move({.position = furthest.position}, furthest);
    // Before the start, a far pose is one that is left over from the drive before.
    const double leeway = published.phase == Phase::waiting ? start_leeway : published.frame->visibility;
    if (!(std::abs(yaw_rate) <= fastest_turn) ||
        distance(pose.position.plan(), published.frame->driver.position.plan()) > leeway)
        throw InputError("the pose lies too far from the car, or turns too fast");
    const std::lock_guard lock(mutex_);
    controls_ = sound;
    pose_ = pose;
    yaw_rate_ = yaw_rate;
    pose_drive_ = published.drive->number;
    heard_ = now;
}

DriverInput RemoteDriver::input(const PublishedState& published, Clock::time_point now) const {
    const std::lock_guard lock(mutex_);
    const double age = heard_ ? seconds_between(*heard_, now) : HUGE_VAL;
    if (!pose_ || pose_drive_ != published.drive->number)
        return {age <= patience_ ? controls_
                                 : Controls{controls_.steering_wheel, 0, std::max(controls_.brake, gentle_brake),
                                            controls_.reverse}};
    CarPose pose = carried_on(*pose_, yaw_rate_, std::clamp(age, 0.0, longest_guess));
    if (age > longest_guess)
        pose.speed = 0;
    const Vec2 from = published.frame->driver.position.plan();
    if (const double way = distance(from, pose.position.plan()); way > longest_glide)
        pose.position = at_height(from + longest_glide / way * (pose.position.plan() - from), NAN);
    return {controls_, pose};
}

} // namespace roadloom
