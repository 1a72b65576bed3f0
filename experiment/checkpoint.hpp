#pragma once

#include "experiment/rules/rule_memory.hpp"
#include "experiment/trials/trial_progress.hpp"
#include "scenario/model/network.hpp"

namespace roadloom {

/// What a later drive needs to go on with a session that was broken off. It holds names and no indices, so the
/// scenario may be mended in between.
struct Checkpoint {
    TrialProgress trials;
    RuleMemory rules;
    std::map<std::string, std::uint64_t> turns; ///< as in LayoutOptions
    std::string node;                           ///< the course on which it goes on; empty for the scenario's start
    std::size_t entry = begin_port;             ///< the port that the driver comes from
    bool is_at_end = false;                     ///< they have been through it, and start just before its other port
    std::map<std::string, int> steps_done;      ///< by the key of `session`, those of the occasions that are still due
};

/// How a drive goes on with an earlier run.
struct Resumption {
    Checkpoint checkpoint;
    std::int64_t run = 0;
    TrialSlot broken_off = 0; ///< the trial that was under way, if any
    bool was_killed = false;  ///< the run has no end
};

} // namespace roadloom
