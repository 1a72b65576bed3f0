#pragma once

#include "records/replay/playback.hpp"

namespace roadloom {

/// What the measures say of one step. What is undefined is infinite.
struct TraceStep {
    std::size_t node = 0; ///< among the trace's
    Vec2 place;
    double heading = 0;  ///< rad
    double odometer = 0; ///< m
    double speed = 0;    ///< m/s
    Controls controls;
    bool is_held = false; ///< for a page, so that it counts for no measure
    std::optional<LaneGeometry> lane;
    bool keeps_lane = false; ///< it counts for SDLP and TLC
    bool has_reversal = false;
    int departures = 0;
    double headway = 0; ///< s
    double ttc = 0;     ///< s
    double tlc = 0;     ///< s
    RoadPosition road{};
    std::optional<VehicleAhead> ahead{};
};

struct Trace {
    RunRecord run;
    /// The run's own, but "auto" or "simulated" wherever the automatic driver made every step, as it may for a program.
    std::string driver;
    std::map<std::string, std::string> actors_nodes; ///< of the actors that only one node has
    std::vector<std::string> nodes;                  ///< in the order of their first visits
    std::vector<TraceStep> steps;
    std::vector<StoredEvent> events;
    std::map<std::string, double> variables; ///< the last values, where they are finite
};

/// Passes a run's samples through the measures that its rules read.
Trace trace_of(Database& study, Playback& playback);

} // namespace roadloom
