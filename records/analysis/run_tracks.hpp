// The motion in a part of a recorded run, for other programs.
#pragma once

#include "records/exports/entity_track.hpp"
#include "records/store/runs.hpp"

namespace roadloom {

/// Both are included.
struct StepRange {
    std::uint64_t first = 0;
    std::uint64_t last = UINT64_MAX;
};

/// `trial` counts as in the table of trials, without practice. Throws an InputError where the run lacks it.
StepRange steps_of_trial(Database& study, const RunRecord& run, std::int64_t trial);

/// The driver's car, and then each vehicle, person, animal and actor that came into view. Birds are left out.
/// The steps lie within the run.
std::vector<EntityTrack> tracks_of(Database& study, const RunRecord& run, StepRange steps);

} // namespace roadloom
