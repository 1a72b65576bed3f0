// The state of the car's automation: its mode, its requests to take over, and its failures.
#pragma once

#include "experiment/assistance/alerts.hpp"
#include "experiment/assistance/assistants.hpp"
#include "experiment/assistance/limit_lookout.hpp"
#include "experiment/assistance/override_watch.hpp"
#include "experiment/drivers/lane_choice.hpp"
#include "experiment/procedure.hpp"

namespace roadloom {

/// How the automation is to drive the next step.
struct AutomationTask {
    AutomationMode mode = AutomationMode::off;
    double top_speed = HUGE_VAL; ///< m/s
    double time_gap = 0;         ///< s
    Range acceleration;          ///< m/s^2
    double lane_offset = 0;      ///< m to the left
    /// Like a careful driver it changes lanes and stops for lights and things. Else it only follows lane and leader.
    bool drives_fully = false;
    std::optional<LaneWish> lane_wish; ///< where it chooses its lane
    bool nears_obstacle = false;       ///< that a request is for
    double idle_throttle = 0;          ///< up to which the driver's foot only rests
    bool is_blind = false;             ///< to vehicles too
    std::optional<double> stuck_wheel; ///< rad
    std::optional<double> stopping;    ///< m/s^2 of the minimum-risk manoeuvre
};

class Automation {
public:
    /// All three must outlive it. `key` is the participant's, and `rate` in steps per s.
    Automation(RuleBook& rules, Procedure& procedure, Measures& measures, Key key, double rate);

    // The parts of a step, in their order.
    /// A program has placed the car, so the automation cannot drive it.
    void yield_to_pose();
    /// Before the rules.
    void watch(const Frame& frame, bool by_road, std::span<const Press> presses);
    /// After the rules.
    void obey(const Frame& frame);

    const AutomationTask& task() const { return task_; }
    /// The mode that the button gives.
    AutomationMode offered() const { return offered_; }
    /// s: when the request or the failure began that the driver has yet to answer.
    std::optional<double> needs_driver_since() const { return needs_driver_since_; }
    bool is_requesting() const { return request_.has_value(); }
    /// m to the limit that a request waits for, or has begun for.
    std::optional<double> limit_distance() const { return limit_ ? limit_->distance : std::nullopt; }
    Controls braked(const Controls& controls, const Frame& frame) const { return assistants_.braked(controls, frame); }

private:
    /// A request that waits for its time, or has begun and is still to be answered.
    struct Limit {
        LimitLookout lookout;
        double budget = 0; ///< s
        TrialSlot trial = 0;
        std::optional<double> distance{};  ///< m
        std::optional<double> time_left{}; ///< s
    };

    struct Request {
        double began = 0; ///< s
        double speed = 0; ///< m/s then
        RaisedAlert alert;
        std::optional<double> repeat_at{}; ///< s, of the sound; from when it is urgent
    };

    const std::optional<AutomationSettings>& settings() const { return rules_->network()->automation; }
    void switch_to(AutomationMode mode, SwitchedBy by, const Frame& frame);
    void take(const Press& press, const Frame& frame);
    void watch_driver(const Frame& frame);
    void take_over(AutomationMode left, SwitchedBy by, const Frame& frame);
    void obey(const FiredRule& fired, const Frame& frame);
    void fail(Failure::Part part, double wheel, const Frame& frame);
    void watch_limit(const Frame& frame, bool by_road);
    /// Whether a request still waits although its trial is over.
    bool is_limit_overdue() const;
    void give_up_overdue_limit();
    void begin_request(const TakeOverRequested& requested, const Frame& frame);
    void begin_event(const Frame& frame);
    void escalate(const Frame& frame);
    std::optional<double> time_to_limit(const Frame& frame) const;
    /// m/s^2 with which the car stops before the obstacle.
    double needed_deceleration(const Frame& frame) const;
    void set_task(const Frame& frame);

    RuleBook* rules_;
    Procedure* procedure_;
    Measures* measures_;
    double step_time_; // s
    Assistants assistants_;
    OverrideWatch override_;

    AutomationMode mode_ = AutomationMode::off;
    AutomationMode offered_ = AutomationMode::off;
    double speed_when_engaged_ = 0; // m/s
    std::optional<Limit> limit_;
    std::optional<Request> request_;
    Failure::Part failed_ = Failure::Part::none;
    double stuck_wheel_ = 0;                   // rad
    std::optional<double> needs_driver_since_; // s
    bool is_placed_ = false;
    AutomationTask task_;
};

} // namespace roadloom
