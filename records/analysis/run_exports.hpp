// A recorded run, for other programs.
#pragma once

#include "records/analysis/run_tracks.hpp"
#include "records/exports/excerpt.hpp"
#include "records/replay/playback.hpp"

namespace roadloom {

/// Takes the next part of a file. It returns whether more is wanted.
using ByteSink = std::function<bool(std::string_view)>;

/// One row a step, with the units in the header. Returns the number of rows.
std::size_t write_samples_csv(Database& study, const RunRecord& run, const ByteSink& sink);

/// The roads that were driven, with the start of each side road.
Excerpt excerpt_of(Database& study, const RunRecord& run);
/// The same of a part of the run, and also the roads that were in view at its two ends.
Excerpt excerpt_of(Database& study, const RunRecord& run, StepRange steps);

} // namespace roadloom
