#pragma once

#include "records/analysis/study_tables.hpp"
#include "records/analysis/study_trials.hpp"

namespace roadloom {

/// One row a sample, as `read_table` gives it. `only` names a stream, or is empty for all.
void read_stream_table(StudyTrials& study, std::span<const RunRecord> runs, const std::string& only,
                       const std::function<void(const std::vector<TableColumn>&)>& begin,
                       const std::function<void(TableRow)>& take);

} // namespace roadloom
