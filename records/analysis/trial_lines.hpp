// The rows of the table of trials.
#pragma once

#include "records/analysis/driving_measures.hpp"

namespace roadloom {

struct TrialLine {
    const RecordedTrial* trial = nullptr;
    TableLine line;
};

/// The columns that every study has.
TableLine blank_trial_line();

/// One for each of the run's trials, but for those that were driven again.
std::vector<TrialLine> trial_lines_of(Database& study, const RunTrials& run, const Trace& trace, Playback& playback,
                                      EntropyBaselines& baselines);

} // namespace roadloom
