// The rows of the tables of responses, answers and glances.
#pragma once

#include "records/analysis/study_trials.hpp"
#include "records/analysis/table_lines.hpp"

namespace roadloom {

/// Each blank line has the columns that every study has.
TableLine blank_response_line();
void add_response_lines(TableUnion& table, const RunTrials& run);

TableLine blank_answer_line();
/// `run` must be the last that `study` was asked for.
void add_answer_lines(TableUnion& table, const StudyTrials& study, const RunTrials& run);

TableLine blank_glance_line();
void add_glance_lines(TableUnion& table, const RunTrials& run);

} // namespace roadloom
