// The gaps that a waiting driver takes and lets go by. docs/paradigms.md defines them.
#pragma once

#include "records/analysis/driving_measures.hpp"
#include "records/analysis/passing_vehicles.hpp"

namespace roadloom {

/// In order. The standstill at the start or after a page is none.
std::vector<DriverWait> waits_in(const Trace& trace);

/// Only for a trial in which a vehicle passes the path of the waiting driver. They are of its first such wait.
void add_gap_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial,
                     std::span<const DriverWait> waits);

TableLine blank_gap_line();
/// One row for each gap of the run, in trials or not.
void add_gap_lines(TableUnion& table, const RunTrials& run, const Trace& trace, Playback& playback);

} // namespace roadloom
