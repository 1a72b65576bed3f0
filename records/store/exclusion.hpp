#pragma once

#include "records/store/samples.hpp"

namespace roadloom {

/// Leaves a run out of the analysis for that reason, or without one takes it in again. It deletes nothing, and a drive
/// may be recording to the file. Every failure is a StoreError.
void set_exclusion(const std::filesystem::path& file, RunId run, const std::optional<std::string>& reason);

} // namespace roadloom
