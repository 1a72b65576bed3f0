#include "experiment/assistance/assistants.hpp"

#include "experiment/assistance/alerts.hpp"
#include "experiment/car/car.hpp"

namespace roadloom {
namespace {

constexpr double slowest_for_collisions = 1.5; // m/s; below it a driver may creep up to things
constexpr double slowest_for_lanes = 30 / 3.6; // m/s
constexpr double calm_margin = 0.5;            // s beyond the threshold from which the danger is over
constexpr double calm_time = 1;                // s for which it must be; with less, one occasion warns twice
constexpr double false_braking_time = 1;       // s

} // namespace

const AssistantSettings* Assistants::settings_of(Assistant assistant) const {
    const std::optional<AutomationSettings>& automation = rules_->network()->automation;
    return automation && automation->of(assistant) ? &*automation->of(assistant) : nullptr;
}

/// Infinite where the assistant has nothing to say. Full automation crosses lines on purpose.
double Assistants::time_left(Assistant assistant, const Frame& frame) const {
    const auto measured = [&](Measure measure) {
        return rules_->value({Operand::Kind::measure, static_cast<std::size_t>(measure)});
    };
    const Presentation& present = presenter_->present();
    if (present.holds_car)
        return HUGE_VAL;
    if (assistant != Assistant::lane_warning)
        return frame.driver.speed > (is_braking_ ? 0 : slowest_for_collisions) ? measured(Measure::ttc) : HUGE_VAL;
    const bool is_meant = present.indicator != OwnIndicator::off || present.automation == AutomationMode::full;
    return frame.driver.speed > slowest_for_lanes && !is_meant ? measured(Measure::tlc) : HUGE_VAL;
}

void Assistants::watch(const Frame& frame, bool is_blind) {
    if (is_braking_ && !std::isfinite(time_left(Assistant::emergency_braking, frame))) {
        is_braking_ = false;
        states_.at(static_cast<std::size_t>(Assistant::emergency_braking)).is_armed = true;
    }
    for (const Assistant each : {Assistant::collision_warning, Assistant::lane_warning, Assistant::emergency_braking})
        if (const AssistantSettings* settings = settings_of(each)) {
            watch(each, *settings, frame, is_blind && each != Assistant::lane_warning);
            if (settings->false_every)
                draw_false_alarms(each, *settings->false_every, frame);
        }
}

void Assistants::watch(Assistant assistant, const AssistantSettings& settings, const Frame& frame, bool is_blind) {
    State& state = states_.at(static_cast<std::size_t>(assistant));
    const double threshold = rules_->read(settings.at);
    const double left = time_left(assistant, frame);
    if (left <= threshold + calm_margin)
        state.endangered_at = frame.time;
    state.is_armed = state.is_armed || frame.time - state.endangered_at >= calm_time;
    if (!state.is_armed || threshold == 0 || left > threshold)
        return;
    state.is_armed = false;
    const double draw = key_.with("miss").with(static_cast<std::uint64_t>(assistant)).with(state.occasions++).unit();
    const bool misses = is_blind || draw < rules_->read(settings.misses);
    rules_->add(Assisted{assistant, misses ? Assisted::Outcome::miss : Assisted::Outcome::hit, left});
    if (misses)
        return;
    raise_alert(settings, false, *rules_, *presenter_);
    is_braking_ = is_braking_ || assistant == Assistant::emergency_braking;
}

/// The intervals are exponential, so that the last alarm says nothing of the next.
void Assistants::draw_false_alarms(Assistant assistant, double mean_interval, const Frame& frame) {
    State& state = states_.at(static_cast<std::size_t>(assistant));
    if (state.next_false_alarm && frame.time < *state.next_false_alarm)
        return;
    if (state.next_false_alarm && frame.driver.speed > slowest_for_collisions && !presenter_->present().holds_car)
        raise_false_alarm(assistant, frame);
    const double draw =
        key_.with("false").with(static_cast<std::uint64_t>(assistant)).with(state.false_alarms++).unit();
    state.next_false_alarm = frame.time - mean_interval * std::log1p(-draw);
}

void Assistants::raise_false_alarm(Assistant assistant, const Frame& frame) {
    const AssistantSettings* settings = settings_of(assistant);
    if (settings == nullptr)
        return;
    rules_->add(Assisted{assistant, Assisted::Outcome::false_alarm, time_left(assistant, frame)});
    raise_alert(*settings, false, *rules_, *presenter_);
    if (assistant == Assistant::emergency_braking)
        brakes_falsely_until_ = frame.time + false_braking_time;
}

Controls Assistants::braked(Controls controls, const Frame& frame) const {
    const AssistantSettings* settings = settings_of(Assistant::emergency_braking);
    if (settings == nullptr || (!is_braking_ && frame.time >= brakes_falsely_until_))
        return controls;
    controls.throttle = 0;
    controls.brake = std::max(controls.brake, controls_for(frame.driver, -settings->deceleration, 0).brake);
    return controls;
}

} // namespace roadloom
