#pragma once

#include "experiment/measures/statistics.hpp"
#include "records/analysis/trace.hpp"

namespace roadloom {

/// The steps and events of one condition, or of one trial.
struct StepPool {
    double distance = 0;
    double reversals = 0;
    double departures = 0;
    double collisions = 0;
    double obstacle_collisions = 0;
    double misses = 0;
    double missed_events = 0;
    bool has_lane = false;
    std::vector<double> headways;
    Statistics speed, offset, headway, ttc, tlc, reaction;

    /// A step in which the car is held adds nothing.
    void add(const TraceStep& step, double odometer_before);

    bool is_empty() const { return speed.count() + reaction.count() + misses + missed_events == 0; }

    /// Those of a report's condition. `rate` is in steps per s.
    Fields measures(double rate) const;
};

} // namespace roadloom
