#include "records/analysis/trial_lines.hpp"

#include "records/analysis/amber_columns.hpp"
#include "records/analysis/coherence.hpp"
#include "records/analysis/gap_measures.hpp"
#include "records/analysis/lane_change_test.hpp"
#include "records/analysis/row_context.hpp"
#include "records/analysis/side_measures.hpp"
#include "records/analysis/take_over_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

TableLine line_of_trial(const RunTrials* run, const RecordedTrial* trial, const std::string& driver,
                        const DrivingMeasures& measures) {
    static const RecordedTrial none;
    const RecordedTrial& known = trial != nullptr ? *trial : none;
    const double start = trial != nullptr ? time_in(*trial->begun) : 0;
    TableLine line = line_in_context(run, trial);
    line.add({"exclusion_reason", "", "Why the run is excluded"}, run != nullptr ? run->run.excluded.value_or("") : "");
    line.add({"deviations", "", "How often the trial departed from the design"}, known.deviations.size());
    line.add({"deviation_reasons", "", "How it did", "parted by ' | '"},
             fmt::format("{}", fmt::join(known.deviations, " | ")));
    line.add({"scenario", "", "The scenario's name"}, run != nullptr ? run->run.scenario : "");
    line.add({"revision", "", "The scenario's revision", "at the run's start"}, run != nullptr ? run->run.revision : 0);
    line.add({"driver", "", "Who drove", "auto or simulated where no person did"}, driver);
    line.add({"start_s", "s", "When the trial began", "in the run's time"}, start);
    line.add({"duration_s", "s", "How long the trial lasted", "with any time for which the car was held"},
             known.end_time - start);
    add_driving_columns(line, measures);
    return line;
}

std::vector<std::uint64_t> steps_with_gaze(Database& study, const RunTrials& run) {
    std::vector<std::uint64_t> steps;
    if (const std::optional<Gaze>& gaze = run.network->protocol.gaze) {
        Rows rows = study.query("SELECT DISTINCT step FROM stream_samples WHERE run = ? AND stream = ? ORDER BY step",
                                run.run.id, gaze->stream);
        for (std::uint64_t step = 0; rows.next(step);)
            steps.push_back(step);
    }
    return steps;
}

} // namespace

TableLine blank_trial_line() {
    return line_of_trial(nullptr, nullptr, "", {});
}

std::vector<TrialLine> trial_lines_of(Database& study, const RunTrials& run, const Trace& trace, Playback& playback,
                                      EntropyBaselines& baselines) {
    std::vector<TrialLine> lines;
    if (run.trials.empty())
        return lines;
    const DrivenRun driven{
        run, trace, playback, steering_errors_of(study, run.run), baselines.of(run.run), steps_with_gaze(study, run)};
    const std::vector<DriverWait> waits = waits_in(trace);
    const std::optional<ReferencePath> adaptive_path = adaptive_path_of(driven);
    for (const RecordedTrial& trial : run.trials) {
        if (trial.is_driven_again)
            continue;
        TableLine line = line_of_trial(&run, &trial, trace.driver, driving_measures_of(driven, trial));
        add_amber_columns(line, run, trial);
        add_take_over_columns(line, driven, trial);
        add_gap_columns(line, driven, trial, waits);
        add_coherence_columns(line, driven, trial);
        add_lane_change_columns(line, driven, trial, adaptive_path);
        add_task_columns(line, run, trial);
        add_scale_columns(line, trial);
        add_gaze_columns(line, driven, trial);
        lines.push_back({&trial, std::move(line)});
    }
    return lines;
}

} // namespace roadloom
