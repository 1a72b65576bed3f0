#pragma once

#include "records/analysis/study_tables.hpp"
#include "records/analysis/study_trials.hpp"

namespace roadloom {

/// One row for each actor of each stored scene, as `read_table` gives it.
void read_actor_table(StudyTrials& study, std::span<const RunRecord> runs,
                      const std::function<void(const std::vector<TableColumn>&)>& begin,
                      const std::function<void(TableRow)>& take);

} // namespace roadloom
