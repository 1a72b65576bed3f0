// A run's presses, streams, presentations and checkpoints.
#pragma once

#include "experiment/checkpoint.hpp"
#include "instantiation/presentation.hpp"
#include "records/store/runs.hpp"

namespace roadloom {

/// What a step was given. Onsets are kept as events alone.
void store_lab_input(Database& study, RunId run, std::uint64_t step, const LabInput& input);

/// Gives a run's presses and stream samples back, step by step.
class LabInputReader {
public:
    LabInputReader(Database& study, RunId run);

    /// Ask for each step in turn.
    LabInput at(std::uint64_t step);

private:
    void read_press();
    void read_sample();

    Database& study_;
    Rows presses_;
    Rows samples_;
    std::optional<std::pair<std::uint64_t, Press>> press_;
    std::optional<std::pair<std::uint64_t, StreamSample>> sample_;
};

/// How to go on with a run. Throws a StoreError where it has no trials, or went to its end.
Resumption resumption_for(Database& study, const RunRecord& run);

/// The latest run under that id.
std::optional<RunRecord> last_run_of(Database& study, const std::string& participant);

} // namespace roadloom
