#include "experiment/actors/actor_state.hpp"

namespace roadloom::traffic {
namespace {

constexpr double speed_gain = 2.5;      // 1/s
constexpr double gap_gain = 0.6;        // 1/s
constexpr Range preparing_rates{-4, 3}; // m/s^2 with which an actor gets into place
constexpr double most_speeding = 8;     // m/s above the speed that it is to have in the end

} // namespace

const Handover* handover_of(const StepReport& report, const ActorState& state) {
    const auto found = std::ranges::lower_bound(report.handovers, state.slot, {}, &Handover::slot);
    return state.vehicle != 0 && found != report.handovers.end() && found->vehicle.id == state.vehicle ? &*found
                                                                                                       : nullptr;
}

void let_go(ActorState& state) {
    state.vehicle = 0;
    state.least_speed = state.stood_for = 0;
    state.is_cutting_in = state.is_stopping = state.awaits_onset = false;
    if (state.phase == ActorState::Phase::acting)
        state.phase = ActorState::Phase::over;
}

void prepare_again(ActorState& state) {
    state.phase = ActorState::Phase::preparing;
    state.settings.at = NAN;
    state.is_cutting_in = false;
}

double towards(double wanted, double speed) {
    return preparing_rates.clamp(speed_gain * (wanted - speed));
}

double slower_by(double spare, double rate) {
    return spare < 0 ? std::max(gap_gain * spare, -most_speeding)
                     : std::min(gap_gain * spare, std::sqrt(2 * rate * spare));
}

double time_gap(double gap, double speed) {
    return speed > 0 ? gap / speed : HUGE_VAL;
}

} // namespace roadloom::traffic
