#include "experiment/amber_response.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double stopped_speed = 0.5; // m/s

void set_outcome(RuleBook& rules, const std::string& name, bool value) {
    if (const std::optional<std::size_t> variable = rules.network()->variable_named(name))
        rules.assign(*variable, value ? 1 : 0);
}

} // namespace

AmberResponse::AmberResponse(const AmberBegun& begun, std::size_t group, const Frame& frame, std::string stopped,
                             std::string ran_red)
    : outcome_{begun.name, begun.node, begun.piece}, light_{begun.piece, group},
      line_at_(frame.driver.odometer + begun.distance), stopped_(std::move(stopped)), ran_red_(std::move(ran_red)),
      reaction_(std::in_place, frame.time, pedals_of(frame.controls), begun.react_within) {}

/// One who comes to a stand with the car's rear before the line has stopped, and so has one who slows until green.
bool AmberResponse::is_decided(const Frame& frame) {
    const SignalState state = state_of(frame.signals.of(light_));
    outcome_.distance = line_at_ - frame.driver.odometer;
    if (outcome_.distance <= 0 && !std::exchange(has_crossed_, true))
        outcome_.ran_red = is_red(state);
    outcome_.has_stopped = frame.driver.speed < stopped_speed || (state == SignalState::green && !has_crossed_);
    return outcome_.has_stopped || outcome_.distance < -car::length;
}

bool AmberResponse::follow(const Frame& frame, RuleBook& rules, Measures& measures) {
    if (const auto reaction = reaction_ ? reaction_->add(frame.time, pedals_of(frame.controls)) : std::nullopt) {
        reaction_.reset();
        measures.set_reaction_time(reaction->time.value_or(HUGE_VAL));
        rules.add(Reacted{outcome_.name, *reaction});
    }
    if (!is_decided_ && is_decided(frame)) {
        is_decided_ = true;
        rules.add(outcome_);
        set_outcome(rules, stopped_, outcome_.has_stopped);
        set_outcome(rules, ran_red_, outcome_.ran_red);
        // What the driver does beyond the junction is no answer to the amber.
        if (std::exchange(reaction_, std::nullopt))
            rules.add(Reacted{outcome_.name, {}});
    }
    if (is_decided_)
        rules.trigger(Trigger::after, outcome_.name);
    return is_decided_;
}

} // namespace roadloom
