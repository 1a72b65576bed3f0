#include "records/analysis/amber_columns.hpp"

namespace roadloom {

/// The driver may decide only after the trial has ended, as where the junction is a node of its own.
void add_amber_columns(TableLine& line, const RunTrials& run, const RecordedTrial& trial) {
    if (trial.amber == nullptr)
        return;
    const StoredEvent& amber = *trial.amber;
    const std::span<const StoredEvent> later(&amber, run.events.data() + run.events.size());
    const auto found = std::ranges::find_if(later, [&](const StoredEvent& event) {
        return is_a(event, "stop_or_go") && integer_in(event, "piece") == integer_in(amber, "piece");
    });
    const auto reaction = std::ranges::find_if(later, [&](const StoredEvent& event) {
        return is_a(event, "reaction") && text_in(event, "actor") == text_in(amber, "actor");
    });
    const StoredEvent& outcome = found != later.end() ? *found : amber; // which has none of its fields
    const std::string decision = text_in(outcome, "decision");
    line.role = ColumnRole::measure;
    line.add({"amber_time_to_line_s", "s", "Time to the stop line", "as the amber began"},
             number_in(amber, "time_to_line"));
    line.add({"amber_distance_m", "m", "Distance to the stop line", "from the car's front, as the amber began"},
             number_in(amber, "distance"));
    line.add(
        {"amber_lead_gap_m", "m", "Gap to the vehicle ahead", "as the amber began, if that had yet to cross the line"},
        number_in(amber, "lead_gap"));
    line.add({"amber_reaction_time_s", "s", "Reaction time to the amber", "by either pedal"},
             number_in(reaction != later.end() ? *reaction : amber, "reaction_time"));
    line.add({"amber_stopped", "", "Stopped for the amber", "1 where the driver stopped, 0 where they went"},
             null_unless(!decision.empty(), decision == "stop"));
    line.add({"amber_ran_red", "", "Ran the red", "1 where the car's front crossed the line at red"},
             truth_in(outcome, "ran_red"));
    line.add(
        {"amber_stop_distance_m", "m", "Distance of the stop", "from the car's front to the line; negative beyond it"},
        number_in(outcome, "distance"));
}

} // namespace roadloom
