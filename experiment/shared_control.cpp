#include "experiment/shared_control.hpp"

#include "experiment/automation.hpp"

namespace roadloom {
namespace {

constexpr double cruise_time = 1.5;     // s in which cruise control makes good a wrong speed
constexpr double standing_brake = 0.4;  // of the pedal's travel
constexpr double alarming_brake = 0.12; // more than the automation's, from which the automatic driver steps in

/// m/s^2. `guide` has seen this frame, unless the mode is cruise.
double acceleration_of(const AutomationTask& task, const Drive& drive, const AutoDriver& guide) {
    const DriverState& car = drive.frame().driver;
    const double share = task.lane_wish ? guide.speed_share() : 1;
    double wanted = (share * task.top_speed - car.speed) / cruise_time;
    if (task.mode != AutomationMode::cruise)
        wanted = std::min(wanted, guide.road_acceleration(car, share));
    wanted = task.acceleration.clamp(wanted);
    const double allowed =
        task.is_blind ? HUGE_VAL : drive.allowed_acceleration({task.time_gap, task.drives_fully, !task.nears_obstacle});
    const bool may_brake_fully = task.mode == AutomationMode::full || task.stopping;
    return std::min({wanted, may_brake_fully ? allowed : std::max(allowed, task.acceleration.low),
                     -task.stopping.value_or(-HUGE_VAL)});
}

Controls pedals_for(double acceleration, const DriverState& car) {
    return acceleration <= 0 && car.speed < 0.05 ? Controls{.brake = standing_brake}
                                                 : controls_for(car, acceleration, 0);
}

} // namespace

SharedStep shared_step(const Drive& drive, AutoDriver& guide, const std::optional<Controls>& person) {
    const AutomationTask& task = drive.automation().task();
    const Frame& frame = drive.frame();
    Controls guided;
    if (steers(task.mode))
        guided = guide.controls(frame, drive.allowed_acceleration(),
                                LaneCentring{task.lane_offset, !task.drives_fully, task.lane_wish});
    else if (!person)
        guided = guide.controls(frame, drive.allowed_acceleration());
    else
        guide.let_go();
    guided.steering_wheel = task.stuck_wheel.value_or(guided.steering_wheel);

    SharedStep step{.own = person.value_or(guided), .car = person.value_or(guided)};
    if (steers(task.mode))
        step.car.steering_wheel = guided.steering_wheel;
    if (sets_speed(task.mode)) {
        const Controls pedals = pedals_for(acceleration_of(task, drive, guide), frame.driver);
        const bool is_supervised = task.mode == AutomationMode::cruise || task.mode == AutomationMode::assisted;
        if (!person) {
            const bool steps_in = is_supervised && !drive.automation().needs_driver_since() && !task.nears_obstacle &&
                                  guided.brake > pedals.brake + alarming_brake;
            step.own = {guided.steering_wheel, 0, steps_in ? guided.brake : 0};
        }
        const bool adds_speed = is_supervised && step.own.throttle > std::max(pedals.throttle, task.idle_throttle);
        step.car = {step.car.steering_wheel, adds_speed ? step.own.throttle : pedals.throttle,
                    adds_speed ? 0 : pedals.brake};
    }
    if (task.drives_fully || (!person && !steers(task.mode)))
        step.intent = guide.intent();
    return step;
}

} // namespace roadloom
