#pragma once

#include "records/store/runs.hpp"

namespace roadloom {

struct Verdict {
    std::uint64_t steps = 0; ///< that gave the stored hash, without the start
    std::size_t edits = 0;   ///< that were made again
    std::uint64_t hash = 0;  ///< the last that was computed
    /// What differs first. Nothing where the run repeats.
    std::optional<std::string> difference;
};

/// Drives a run again, from its scenario, inputs and edits, and compares every step with what was stored.
Verdict verify(Database& study, const RunRecord& record, unsigned threads = 0);

} // namespace roadloom
