// When the automatic driver presses the automation's button.
#pragma once

#include "experiment/automation.hpp"
#include "experiment/drive.hpp"
#include "experiment/drivers/driver_style.hpp"

namespace roadloom {

class AutomationUser {
public:
    explicit AutomationUser(const DriverStyle& style) : style_(style) {}

    /// For the step that ends at `time`, s. It takes over when it is needed, and switches on again after a while.
    bool presses(const Drive& drive, double time) {
        const Automation& automation = drive.automation();
        const AutomationMode mode = automation.task().mode;
        if (mode != AutomationMode::off || automation.offered() == AutomationMode::off)
            off_since_ = time;
        if (automation.is_requesting() && automation.limit_distance().value_or(HUGE_VAL) < steering_room)
            return true;
        if (const std::optional<double> since = automation.needs_driver_since())
            return time >= *since + orienting_time + style_.reaction_at(static_cast<std::uint64_t>(*since * 1000)) +
                               (automation.is_requesting() ? 0 : noticing_time);
        if (mode == AutomationMode::centring || mode == AutomationMode::assisted)
            return !automation.task().nears_obstacle && sees_obstacle(drive);
        return time >= off_since_ + manual_time && !sees_obstacle(drive);
    }

private:
    static constexpr double orienting_time = 1.2; // s to look up, beside the reaction time
    static constexpr double noticing_time = 0.8;  // s more, where the car does not ask
    static constexpr double manual_time = 20;     // s
    static constexpr double steering_room = 24;   // m before an obstacle that it needs to get round
    static constexpr double foresight = 10;       // s

    bool sees_obstacle(const Drive& drive) {
        const std::optional<ObstacleAhead> obstacle = lookout_.ahead(drive.frame(), drive.is_by_road());
        return obstacle && obstacle->gap < 2 * steering_room + foresight * drive.frame().driver.speed;
    }

    ObstacleLookout lookout_;
    DriverStyle style_;
    double off_since_ = 0; // s
};

} // namespace roadloom
