#include "experiment/automation.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double slowest_cruise = 30 / 3.6; // m/s
constexpr double budget_tolerance = 0.05;   // s
constexpr double holding_time = 12;   // s before a request from which the car neither swerves nor brakes for the limit
constexpr double least_reach = 500;   // m
constexpr double least_distance = 30; // m; nearer, a driver in a queue could no longer steer round
constexpr double repeat_time = 1;     // s from one urgent sound to the next
constexpr double stopping_margin = 2; // m before an obstacle

} // namespace

/// The readouts come from the scenario, or from the run that this one goes on with.
Automation::Automation(RuleBook& rules, Procedure& procedure, Measures& measures, Key key, double rate)
    : rules_(&rules), procedure_(&procedure), measures_(&measures), step_time_(1 / rate),
      assistants_(rules, procedure.presenter(), key), speed_when_engaged_(rules.network()->start.speed) {
    if (!settings())
        return;
    const auto mode_in = [&](std::size_t variable) {
        const double number = rules.variables()[variable];
        return number >= 0 && number <= static_cast<double>(AutomationMode::full)
                   ? static_cast<AutomationMode>(static_cast<int>(number))
                   : AutomationMode::off;
    };
    mode_ = mode_in(settings()->readouts);
    offered_ = mode_in(settings()->readouts + 1);
}

void Automation::yield_to_pose() {
    if (mode_ != AutomationMode::off)
        is_placed_ = true;
}

void Automation::watch(const Frame& frame, bool by_road, std::span<const Press> presses) {
    if (std::exchange(is_placed_, false)) {
        procedure_->deviate(procedure_->running_trial(),
                            "the automation was switched off, as a program places the car");
        switch_to(AutomationMode::off, SwitchedBy::system, frame);
    }
    if (!settings()) { // an edit may have removed it
        limit_.reset();
        return switch_to(AutomationMode::off, SwitchedBy::system, frame);
    }
    if (limit_)
        watch_limit(frame, by_road);
    watch_driver(frame);
    for (const Press& press : presses)
        take(press, frame);
    if (request_)
        escalate(frame);
    assistants_.watch(frame, failed_ == Failure::Part::detection);
}

/// Whoever switches ends a request and a failure.
void Automation::switch_to(AutomationMode mode, SwitchedBy by, const Frame& frame) {
    Presenter& presenter = procedure_->presenter();
    if (mode != AutomationMode::stopping) {
        if (request_) {
            withdraw(request_->alert, presenter);
            limit_.reset();
        }
        request_.reset();
        needs_driver_since_.reset();
        failed_ = Failure::Part::none;
    }
    if (mode == mode_)
        return;
    if (mode == AutomationMode::stopping || presenter.present().indicator == OwnIndicator::both) {
        presenter.change().indicator = mode == AutomationMode::stopping ? OwnIndicator::both : OwnIndicator::off;
        presenter.change().indicator_since = frame.time;
    }
    if (by == SwitchedBy::rule || by == SwitchedBy::button)
        override_.begin(frame);
    speed_when_engaged_ = frame.step > 0 ? frame.driver.speed : speed_when_engaged_;
    mode_ = mode;
    rules_->add(AutomationSwitched{mode, by});
    if (settings())
        rules_->assign(settings()->readouts, static_cast<double>(mode));
}

void Automation::take(const Press& press, const Frame& frame) {
    if (press.button != button::automation)
        return;
    if (mode_ != AutomationMode::off)
        take_over(AutomationMode::off, SwitchedBy::button, frame);
    else if (!frame.controls.reverse)
        switch_to(offered_, SwitchedBy::button, frame);
}

/// Each control ends the part of the automation that it belongs to, and where the car asks for the driver, all of it.
/// The throttle only adds to cruise control.
void Automation::watch_driver(const Frame& frame) {
    if (mode_ == AutomationMode::off)
        return;
    // Hands and feet are elsewhere while a page is read.
    if (frame.presentation->holds_car)
        return override_.begin(frame);
    const Overrides own = override_.follow(frame, settings()->thresholds);
    const bool is_whole = request_ || mode_ == AutomationMode::full;
    if (own.brake && (is_whole || sets_speed(mode_)))
        take_over(AutomationMode::off, SwitchedBy::brake, frame);
    else if (own.wheel && steers(mode_))
        take_over(is_whole || !sets_speed(mode_) ? AutomationMode::off : AutomationMode::cruise, SwitchedBy::wheel,
                  frame);
    else if (own.throttle && is_whole && sets_speed(mode_))
        take_over(AutomationMode::off, SwitchedBy::throttle, frame);
}

void Automation::take_over(AutomationMode left, SwitchedBy by, const Frame& frame) {
    const std::optional<double> since = needs_driver_since_;
    if (since) {
        rules_->add(TakenOver{frame.time - *since, by, request_ ? time_to_limit(frame) : std::nullopt,
                              mode_ == AutomationMode::stopping});
        measures_->set_reaction_time(frame.time - *since);
    }
    switch_to(left, by, frame);
    if (since)
        rules_->trigger(Trigger::after, take_over_name);
}

std::optional<double> Automation::time_to_limit(const Frame& frame) const {
    return limit_ && limit_->distance && frame.driver.speed > 0 ? std::optional(*limit_->distance / frame.driver.speed)
                                                                : std::nullopt;
}

void Automation::watch_limit(const Frame& frame, bool by_road) {
    const double reach = std::max(least_reach, frame.driver.speed * (limit_->budget + holding_time));
    const std::optional<double> left_before = std::exchange(limit_->time_left, std::nullopt);
    limit_->distance = limit_->lookout.distance_in(frame, by_road, reach);
    if (request_ || is_limit_overdue())
        return;
    const std::optional<double> left = time_to_limit(frame);
    limit_->time_left = left;
    if (!left || frame.presentation->holds_car)
        return;
    // The time left falls faster while the car speeds up.
    const double fall = std::clamp(left_before.value_or(0) - *left, step_time_, 4 * step_time_);
    if (*left > limit_->budget + fall / 2 && *limit_->distance > least_distance)
        return;
    if (mode_ != AutomationMode::off &&
        std::abs(limit_->budget - *left) > std::max(budget_tolerance, step_time_ / 2) + 1e-6)
        procedure_->deviate(limit_->trial,
                            fmt::format("the take-over request came {:.2f} s before its limit instead of {:g} s", *left,
                                        limit_->budget));
    begin_request({limit_->budget, left, limit_->distance, frame.driver.speed}, frame);
}

bool Automation::is_limit_overdue() const {
    return limit_ && !request_ && limit_->trial != 0 && limit_->trial != procedure_->running_trial();
}

void Automation::give_up_overdue_limit() {
    if (!is_limit_overdue())
        return;
    procedure_->deviate(limit_->trial, "the take-over request did not take place: its limit was not in the car's path");
    limit_.reset();
}

void Automation::begin_request(const TakeOverRequested& requested, const Frame& frame) {
    if (mode_ == AutomationMode::off) {
        procedure_->deviate(procedure_->running_trial(),
                            "the take-over request did not take place: the automation was off");
        return limit_.reset();
    }
    rules_->add(requested);
    request_ = {frame.time, frame.driver.speed,
                raise_alert(settings()->request.first, true, *rules_, procedure_->presenter())};
    begin_event(frame);
}

/// A failure and a request that begin together are one event.
void Automation::begin_event(const Frame& frame) {
    if (std::exchange(needs_driver_since_, frame.time) == frame.time)
        return;
    measures_->set_reaction_time(HUGE_VAL);
    procedure_->note(Staged{.piece = frame.driver_road.piece});
    rules_->trigger(Trigger::onset, take_over_name);
}

double Automation::needed_deceleration(const Frame& frame) const {
    if (!limit_ || !limit_->distance || !limit_->lookout.is_for_obstacle() || settings()->request.hard_braking == 0)
        return 0;
    const double speed = frame.driver.speed;
    return speed * speed / (2 * std::max(*limit_->distance - stopping_margin - speed * step_time_, 0.01));
}

void Automation::escalate(const Frame& frame) {
    const RequestStages& stages = settings()->request;
    Presenter& presenter = procedure_->presenter();
    const double elapsed = frame.time - request_->began + time_slack;
    const bool is_at_limit =
        limit_ && (limit_->lookout.is_for_obstacle() ? needed_deceleration(frame) > stages.hard_braking
                                                     : limit_->distance.value_or(0) == 0);
    if (elapsed >= rules_->read(stages.stop_after) || is_at_limit) {
        // Where the driver steers, the car only stops helping.
        if (!steers(mode_) || !sets_speed(mode_))
            return switch_to(AutomationMode::off, SwitchedBy::system, frame);
        switch_to(AutomationMode::stopping, SwitchedBy::system, frame);
    }
    if (!request_->repeat_at) {
        if (elapsed < rules_->read(stages.urgent_after) && mode_ != AutomationMode::stopping)
            return;
        withdraw(request_->alert, presenter);
        request_->alert = raise_alert(stages.urgent, true, *rules_, presenter);
        request_->repeat_at = frame.time + repeat_time;
    } else if (const std::optional<Sound>& sound = stages.urgent.sound;
               sound && sound->tone > 0 && sound->lasts < repeat_time &&
               frame.time + time_slack >= *request_->repeat_at) {
        presenter.add_sound(request_->alert.sound = presenter.next_id(), *sound);
        *request_->repeat_at += repeat_time;
    }
}

void Automation::obey(const Frame& frame) {
    for (const FiredRule& fired : rules_->take_automating())
        if (settings())
            obey(fired, frame);
    give_up_overdue_limit();
    if (procedure_->presenter().present().automation != mode_)
        procedure_->presenter().change().automation = mode_;
    set_task(frame);
}

void Automation::obey(const FiredRule& fired, const Frame& frame) {
    const AutomationCommands& commands = fired.network->rules[fired.index].automation;
    const auto read = [&](const Parameter& parameter) {
        Evaluator evaluator;
        return parameter.read(evaluator, [&](Operand operand) { return rules_->value_in(*fired.network, operand); });
    };
    if (const std::optional<ModeChoice>& choice = commands.choice) {
        offered_ = choice->mode;
        switch_to(choice->is_engaged ? choice->mode : AutomationMode::off, SwitchedBy::rule, frame);
    }
    if (commands.false_alarm)
        assistants_.raise_false_alarm(*commands.false_alarm, frame);
    const bool is_catch_trial = !procedure_->allows({ActorCommand::Verb::stage});
    if (commands.failure && (!is_catch_trial || commands.failure->part == Failure::Part::none))
        fail(commands.failure->part, read(commands.failure->wheel), frame);
    if (!commands.take_over || is_catch_trial || request_)
        return;
    give_up_overdue_limit();
    limit_.reset();
    const auto& [budget, place] = *commands.take_over;
    if (!budget)
        return begin_request({.speed = frame.driver.speed}, frame);
    limit_ = {place ? LimitLookout(fired.network->nodes[place->node].name, place->road, place->s) : LimitLookout(),
              read(*budget), procedure_->running_trial()};
}

void Automation::fail(Failure::Part part, double wheel, const Frame& frame) {
    const bool is_in_use = part == Failure::Part::steering ? steers(mode_) : sets_speed(mode_);
    if (part != Failure::Part::none && !is_in_use)
        return procedure_->deviate(procedure_->running_trial(),
                                   fmt::format("the failure of the {} did not take place: it was not in use",
                                               failure_names.at(static_cast<std::size_t>(part))));
    failed_ = part;
    stuck_wheel_ = wheel;
    if (part != Failure::Part::none)
        rules_->add(AutomationFailed{part});
    if (request_)
        return;
    if (part == Failure::Part::none)
        needs_driver_since_.reset();
    else
        begin_event(frame);
}

void Automation::set_task(const Frame& frame) {
    task_ = {mode_};
    if (!settings())
        return;
    const AutomationSettings& style = *settings();
    rules_->assign(style.readouts, static_cast<double>(mode_));
    rules_->assign(style.readouts + 1, static_cast<double>(offered_));
    if (style.speed)
        task_.top_speed = rules_->read(*style.speed);
    else if (mode_ == AutomationMode::cruise)
        task_.top_speed = std::max(speed_when_engaged_, slowest_cruise);
    if (request_) // else the driver would have less than the budget
        task_.top_speed = std::min(task_.top_speed, request_->speed);
    task_.time_gap = rules_->read(style.time_gap);
    task_.acceleration = {-rules_->read(style.deceleration), rules_->read(style.acceleration)};
    task_.lane_offset = rules_->read(style.lane_offset);
    task_.is_blind = failed_ == Failure::Part::detection;
    task_.stuck_wheel = null_unless(failed_ == Failure::Part::steering, stuck_wheel_);
    task_.idle_throttle = style.thresholds.throttle;
    task_.nears_obstacle =
        limit_ && limit_->lookout.is_for_obstacle() && limit_->distance &&
        *limit_->distance < std::max(frame.driver.speed, slowest_cruise) * (limit_->budget + holding_time);
    task_.drives_fully = mode_ == AutomationMode::full && !task_.is_blind && !task_.nears_obstacle;
    if (task_.drives_fully && !needs_driver_since_) // the obstacle that a request waits for is in the outer lane
        task_.lane_wish = limit_ && limit_->lookout.is_for_obstacle() ? LaneWish{.must_return_for = limit_->budget}
                                                                      : LaneWish{style.overtakes ? task_.top_speed : 0};
    if (mode_ == AutomationMode::stopping)
        task_.stopping = std::max(style.request.deceleration, needed_deceleration(frame));
}

} // namespace roadloom
