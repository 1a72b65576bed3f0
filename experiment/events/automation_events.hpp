// What happens between the driver and the car's automation.
#pragma once

#include "base/fields.hpp"
#include "scenario/model/automation.hpp"

namespace roadloom {

enum class SwitchedBy { button, wheel, brake, throttle, rule, system };
inline constexpr std::array<std::string_view, 6> switched_by_names{"button",   "wheel", "brake",
                                                                   "throttle", "rule",  "system"};

struct AutomationSwitched {
    AutomationMode mode = AutomationMode::off;
    SwitchedBy by = SwitchedBy::rule;
};

inline Fields fields_of(AutomationSwitched& switched) {
    return {computed("event", "automation"),
            {"mode", switched.mode, Keywords{automation_mode_names}},
            {"by", switched.by, Keywords{switched_by_names}}};
}

/// One that comes at once has no limit.
struct TakeOverRequested {
    std::optional<double> asked;    ///< s to the limit
    std::optional<double> budget;   ///< s, as it is
    std::optional<double> distance; ///< m from the car's front
    double speed = 0;               ///< m/s
};

inline Fields fields_of(TakeOverRequested& requested) {
    return {computed("event", "take_over_request"), computed("actor", take_over_name),
            {"asked", requested.asked, "s"},        {"budget", requested.budget, "s"},
            {"distance", requested.distance, "m"},  {"speed", requested.speed, "m/s"}};
}

struct AutomationFailed {
    Failure::Part part = Failure::Part::none;
};

inline Fields fields_of(AutomationFailed& failed) {
    return {computed("event", "automation_failure"),
            computed("actor", take_over_name),
            {"part", failed.part, Keywords{failure_names}}};
}

/// The driver has answered a request or a failure.
struct TakenOver {
    double after = 0; ///< s
    SwitchedBy by = SwitchedBy::button;
    std::optional<double> time_left; ///< s to the limit
    bool was_stopping = false;
};

inline Fields fields_of(TakenOver& taken) {
    return {computed("event", "take_over"),
            {"takeover_time", taken.after, "s"},
            {"by", taken.by, Keywords{switched_by_names}},
            {"time_left", taken.time_left, "s"},
            {"was_stopping", taken.was_stopping}};
}

/// An assistant has had an occasion to act, or has acted without one.
struct Assisted {
    enum class Outcome { hit, miss, false_alarm };

    Assistant assistant = Assistant::collision_warning;
    Outcome outcome = Outcome::hit;
    double time_left = 0; ///< s to a collision or to the line; infinite where none is coming
};

inline Fields fields_of(Assisted& assisted) {
    static constexpr std::array<std::string_view, 3> outcomes{"hit", "miss", "false_alarm"};
    return {computed("event", "assistant"),
            {"assistant", assisted.assistant, Keywords{assistant_names}},
            {"outcome", assisted.outcome, Keywords{outcomes}},
            {"time_left", assisted.time_left, "s"}};
}

} // namespace roadloom
