// How a trial was driven. docs/tables.md defines the measures.
#pragma once

#include "records/analysis/steering_entropy.hpp"
#include "records/analysis/table_lines.hpp"
#include "records/analysis/trace.hpp"

namespace roadloom {

/// Each is nothing where it is undefined. Times are in s, and the rest in SI too.
struct DrivingMeasures {
    std::string event; ///< the actor's or the stimulus's name, or else its kind
    std::optional<double> event_time, window_from, window_to, gap, event_speed;
    std::optional<double> reaction_time, brake_reaction, throttle_reaction, steering_reaction, response_time;
    std::optional<double> takeover_time;
    std::string reaction_by;
    std::optional<double> mean_speed, sd_speed, sdlp, min_ttc, min_headway, max_deceleration, encroachment, entropy;
    std::optional<std::int64_t> collisions, obstacle_collisions, lane_departures;
    EntropyBaseline baseline;
};

/// What is read once for all trials of a run.
struct DrivenRun {
    const RunTrials& trials;
    const Trace& trace;
    Playback& playback;
    std::vector<SteeringError> steering_errors;
    EntropyBaseline baseline;
    std::vector<std::uint64_t> gaze_steps; ///< those that took a sample of gaze, in order
};

DrivingMeasures driving_measures_of(const DrivenRun& run, const RecordedTrial& trial);

void add_driving_columns(TableLine& line, const DrivingMeasures& measures);

} // namespace roadloom
