// What a trial had beside driving: tasks, scales and glances. They are taken over the whole trial.
#pragma once

#include "records/analysis/driving_measures.hpp"

namespace roadloom {

/// For each task, and for each name under which a rule's stimuli await an answer.
void add_task_columns(TableLine& line, const RunTrials& run, const RecordedTrial& trial);

/// For each scale that was asked in or after the trial.
void add_scale_columns(TableLine& line, const RecordedTrial& trial);

/// For each of the gaze's areas.
void add_gaze_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial);

} // namespace roadloom
