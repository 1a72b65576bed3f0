// The columns that say whose a row is, and of which trial. Each takes null, and then only declares its columns.
#pragma once

#include "records/analysis/run_trials.hpp"
#include "records/analysis/table_lines.hpp"

namespace roadloom {

/// The run and the participant.
void add_run_columns(TableLine& line, const RunTrials* run);
/// The trial's number and kind.
void add_trial_columns(TableLine& line, const RecordedTrial* trial);
void add_excluded_column(TableLine& line, const RunTrials* run);

/// All those, with the attributes, the trial's place in the design and the factors. Outside trials, only factors
/// between participants have a level.
TableLine line_in_context(const RunTrials* run, const RecordedTrial* trial);

/// A score's column, named "SCALE_SCORE".
void add_score_column(TableLine& line, const std::string& scale, const std::string& score, std::optional<double> value,
                      const std::string& detail);

} // namespace roadloom
