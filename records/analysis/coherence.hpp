// How a driver follows a lead whose speed swings (Brookhuis, de Waard and Mulder, 1994). docs/paradigms.md defines it.
#pragma once

#include "records/analysis/driving_measures.hpp"

namespace roadloom {

/// Only for a trial in whose window the driver follows such a lead for two periods or more.
void add_coherence_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial);

} // namespace roadloom
