// The cost of a long drive, and of asking for the ground.
#pragma once

#include "experiment/run.hpp"

#include <functional>

namespace roadloom {

/// Mean time of one warm ground query, ns: the median of several passes over the same random points.
struct GroundTimes {
    double on_road = 0;  ///< on the lanes within the view
    double roadside = 0; ///< within 100 m of them
    double in_view = 0;  ///< anywhere in the view
};

struct StepFigures {
    double distance = 0;     ///< m
    double seconds = 0;      ///< simulated
    double wall_seconds = 0; ///< with the first layout
    std::uint64_t steps = 0;
    double start_seconds = 0; ///< by the wall clock, from the loaded scenario to the first frame
    StepTimes step_times;     ///< the processor time of the step's thread, with that of an edit before it
    StepTimes wall_times;     ///< the same by the wall clock, which shows any wait for a worker
    double longest = 0;       ///< ms, of `step_times`
    double longest_at = 0;    ///< s into the drive
    std::size_t edits = 0;    ///< that were taken
    std::size_t refused_edits = 0;
    double early_memory = 0; ///< MB: the process's peak resident size after `early_distance`
    double peak_memory = 0;  ///< MB, at the end
    GroundTimes ground;      ///< at the end
};

inline constexpr double early_distance = 20000; ///< m

/// Drives automatically until the drive ends, with a live edit after each `edit_interval` s. `progress` is told the
/// odometer now and then.
StepFigures measure_steps(const std::shared_ptr<const Network>& network, const RunOptions& options,
                          std::optional<double> edit_interval, const std::function<void(double)>& progress);

} // namespace roadloom
