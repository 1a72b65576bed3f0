#include "records/analysis/take_over_columns.hpp"

namespace roadloom {
namespace {

/// The request, or else the failure.
const StoredEvent* cause_in(const RecordedTrial& trial) {
    for (const char* kind : {"take_over_request", "automation_failure"})
        for (const StoredEvent& event : trial.during)
            if (is_a(event, kind))
                return &event;
    return nullptr;
}

/// The take-over, or the switch by which the cause ended without one. Null where the run ended first.
const StoredEvent* end_of(const RunTrials& run, const StoredEvent& cause) {
    const std::span<const StoredEvent> later(&cause, run.events.data() + run.events.size());
    const auto found = std::ranges::find_if(later, [](const StoredEvent& event) {
        return is_a(event, "take_over") || (is_a(event, "automation") && text_in(event, "mode") != "stopping");
    });
    return found != later.end() ? &*found : nullptr;
}

/// m/s^2: the speed times the yaw rate, from one step to the next.
std::optional<double> greatest_lateral_acceleration(const DrivenRun& run, const RecordedTrial& trial) {
    const std::vector<TraceStep>& steps = run.trace.steps;
    const auto [first, last] = run.trials.window_of(trial);
    std::optional<double> greatest;
    for (std::size_t step = first + 1; step <= last && step < steps.size(); ++step)
        if (!steps[step - 1].is_held && !steps[step].is_held)
            greatest =
                std::max(greatest.value_or(0), std::abs(wrap_angle(steps[step].heading - steps[step - 1].heading)) *
                                                   steps[step].speed * run.trace.run.options.drive.rate);
    return greatest;
}

} // namespace

const StoredEvent* take_over_in(const RunTrials& run, const RecordedTrial& trial) {
    const StoredEvent* cause = cause_in(trial);
    const StoredEvent* end = cause != nullptr ? end_of(run, *cause) : nullptr;
    return end != nullptr && is_a(*end, "take_over") ? end : nullptr;
}

void add_take_over_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial) {
    const StoredEvent* cause = cause_in(trial);
    if (cause == nullptr)
        return;
    const StoredEvent* taken = take_over_in(run.trials, trial);
    const StoredEvent& answer = taken != nullptr ? *taken : *cause; // which has none of its fields
    const StoredEvent* end = end_of(run.trials, *cause);
    const bool has_stopped =
        std::any_of(cause, end != nullptr ? end : &run.trials.events.back() + 1, [](const StoredEvent& event) {
            return is_a(event, "automation") && text_in(event, "mode") == "stopping";
        });
    line.role = ColumnRole::measure;
    line.add({"takeover_budget_s", "s", "Time budget", "to the limit, as the request began"},
             number_in(*cause, "budget"));
    line.add({"takeover_by", "", "Means of the take-over", "", {"button", "wheel", "brake", "throttle"}},
             text_in(answer, "by"));
    line.add({"takeover_time_left_s", "s", "Time left", "to the limit, at the take-over"},
             number_in(answer, "time_left"));
    line.add({"minimum_risk", "", "Minimum-risk manoeuvre", "1 where the car began to stop by itself"},
             std::optional(has_stopped));
    line.add({"max_lateral_acceleration_m_per_s2", "m/s2", "Greatest lateral acceleration",
              "in the window: speed times yaw rate, from one step to the next"},
             greatest_lateral_acceleration(run, trial));
}

} // namespace roadloom
