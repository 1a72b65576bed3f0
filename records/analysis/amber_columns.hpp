// What a trial's timed amber came to.
#pragma once

#include "records/analysis/run_trials.hpp"
#include "records/analysis/table_lines.hpp"

namespace roadloom {

/// Only for a trial that has one.
void add_amber_columns(TableLine& line, const RunTrials& run, const RecordedTrial& trial);

} // namespace roadloom
