// The automation and the warning systems of the participant's car, and what rules ask of them.
#pragma once

#include "scenario/model/automation_mode.hpp"
#include "scenario/model/parameter.hpp"
#include "scenario/model/stimulus.hpp"

namespace roadloom {

/// What the car shows and plays to get the driver's attention.
struct Alert {
    std::optional<Display> display;
    std::optional<Sound> sound;
    StimulusOptions options;
};

/// The mode that the button gives, and whether it is on.
struct ModeChoice {
    AutomationMode mode = AutomationMode::off;
    bool is_engaged = false;
};

struct OverrideThresholds {
    double wheel = 0;    ///< rad
    double brake = 0;    ///< of the pedal's travel
    double throttle = 0; ///< likewise
};

/// The stages of a take-over request. Times are in s from its beginning.
struct RequestStages {
    Alert first;
    Alert urgent;
    Parameter urgent_after;
    Parameter stop_after;
    double deceleration = 0; ///< m/s^2 of the minimum-risk manoeuvre
    double hard_braking = 0; ///< m/s^2: it begins early where it takes this to stop before an obstacle; 0 for never
};

enum class Assistant { collision_warning, lane_warning, emergency_braking };
inline constexpr std::array<std::string_view, 3> assistant_names{"collision_warning", "lane_warning",
                                                                 "emergency_braking"};

struct AssistantSettings : Alert {
    Parameter at;                      ///< s to a collision or to the line; 0 for never
    Parameter misses;                  ///< the share of its occasions
    std::optional<double> false_every; ///< s between false alarms, on average
    double deceleration = 0;           ///< m/s^2, of emergency braking
};

inline constexpr std::array<std::string_view, 2> automation_readouts{"mode", "offered"};
/// What the triggers `onset` and `after` call a request or a failure.
inline constexpr std::string_view take_over_name = "take_over";

struct AutomationSettings : ModeChoice {
    std::optional<Parameter> speed; ///< m/s
    Parameter time_gap;             ///< s
    Parameter acceleration;         ///< m/s^2
    Parameter deceleration;         ///< m/s^2
    Parameter lane_offset;          ///< m to the left
    bool overtakes = false;
    OverrideThresholds thresholds;
    RequestStages request;
    std::array<std::optional<AssistantSettings>, assistant_names.size()> assistants;
    std::size_t readouts = 0; ///< the first of its variables

    const std::optional<AssistantSettings>& of(Assistant assistant) const {
        return assistants.at(static_cast<std::size_t>(assistant));
    }
};

struct RoadPlace {
    std::size_t node = 0;
    std::size_t road = 0;
    double s = 0; ///< m
};

struct TakeOverCommand {
    std::optional<Parameter> budget; ///< s before the limit; without one the request begins at once
    std::optional<RoadPlace> limit;  ///< else it is the next obstacle in the car's path
};

struct Failure {
    enum class Part { none, steering, detection };

    Part part = Part::none;
    Parameter wheel; ///< rad to the left, at which a failed steering stays
};
inline constexpr std::array<std::string_view, 3> failure_names{"none", "steering", "detection"};

/// They take effect in this order.
struct AutomationCommands {
    std::optional<ModeChoice> choice;
    std::optional<Failure> failure;
    std::optional<TakeOverCommand> take_over;
    std::optional<Assistant> false_alarm;

    bool empty() const { return !choice && !failure && !take_over && !false_alarm; }
};

} // namespace roadloom
