// What a trial's take-over came to.
#pragma once

#include "records/analysis/driving_measures.hpp"

namespace roadloom {

/// The driver's answer to the trial's request or failure, which may come after the trial's end. Null for none.
const StoredEvent* take_over_in(const RunTrials& run, const RecordedTrial& trial);

/// Only for a trial that has a request or a failure.
void add_take_over_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial);

} // namespace roadloom
