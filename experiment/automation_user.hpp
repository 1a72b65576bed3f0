// When the automatic driver presses the automation's button.
#pragma once

#include "experiment/automation.hpp"
#include "experiment/drivers/driver_style.hpp"

namespace roadloom {

class AutomationUser {
public:
    explicit AutomationUser(const DriverStyle& style) : style_(style) {}

    /// For the step that ends at `time`, s. It takes over when it is needed, and switches on again after a while.
    bool presses(const Automation& automation, double time) {
        constexpr double orienting_time = 1.2; // s to look up, beside the reaction time
        constexpr double noticing_time = 0.8;  // s more, where the car does not ask
        constexpr double manual_time = 20;     // s
        constexpr double nearest = 24;         // m to the limit: the room that it needs to steer round
        if (automation.is_requesting() && automation.limit_distance().value_or(HUGE_VAL) < nearest)
            return true;
        if (automation.task().mode != AutomationMode::off || automation.offered() == AutomationMode::off)
            off_since_ = time;
        if (const std::optional<double> since = automation.needs_driver_since())
            return time >= *since + orienting_time + style_.reaction_at(static_cast<std::uint64_t>(*since * 1000)) +
                               (automation.is_requesting() ? 0 : noticing_time);
        return time >= off_since_ + manual_time;
    }

private:
    DriverStyle style_;
    double off_since_ = 0; // s
};

} // namespace roadloom
