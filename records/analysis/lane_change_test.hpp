// The measures of the Lane Change Test. docs/paradigms.md defines them.
#pragma once

#include "records/analysis/driving_measures.hpp"

namespace roadloom {

/// What the reference path is like. Lanes go by their numbers.
struct ReferencePath {
    struct Change {
        double begins = 0; ///< m before the sign
        double takes = 0;  ///< m
    };

    std::map<int, Change> changes; ///< by the number of lanes that are crossed
    std::map<int, double> offsets; ///< m to the left of each lane's middle
};

/// As the participant drives in the run's main trials without a task. Nothing where they made no such change.
std::optional<ReferencePath> adaptive_path_of(const DrivenRun& run);

/// Only for a trial in which a lane sign lights up.
void add_lane_change_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial,
                             const std::optional<ReferencePath>& adaptive);

} // namespace roadloom
