// The collision warning, the lane departure warning and emergency braking.
#pragma once

#include "experiment/tasks/presenter.hpp"

namespace roadloom {

class Assistants {
public:
    /// Both must outlive it. `key` is the participant's.
    Assistants(RuleBook& rules, Presenter& presenter, Key key) : rules_(&rules), presenter_(&presenter), key_(key) {}

    /// Once a step. While the car's detection has failed, they miss every collision.
    void watch(const Frame& frame, bool is_blind);
    void raise_false_alarm(Assistant assistant, const Frame& frame);

    /// With the brake of an emergency.
    Controls braked(Controls controls, const Frame& frame) const;

private:
    struct State {
        double endangered_at = 0; // s, the last time
        bool is_armed = true;
        std::uint64_t occasions = 0;
        std::uint64_t false_alarms = 0;
        std::optional<double> next_false_alarm; // s
    };

    const AssistantSettings* settings_of(Assistant assistant) const;
    double time_left(Assistant assistant, const Frame& frame) const;
    void watch(Assistant assistant, const AssistantSettings& settings, const Frame& frame, bool is_blind);
    void draw_false_alarms(Assistant assistant, double mean_interval, const Frame& frame);

    RuleBook* rules_;
    Presenter* presenter_;
    Key key_;
    std::array<State, assistant_names.size()> states_;
    bool is_braking_ = false;
    double brakes_falsely_until_ = 0; // s
};

} // namespace roadloom
