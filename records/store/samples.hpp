// The driver at one step.
#pragma once

#include "experiment/run.hpp"
#include "records/store/database.hpp"

namespace roadloom {

/// Counts from 1.
using RunId = std::int64_t;

struct Sample {
    std::uint64_t step = 0;
    double time = 0;      ///< s
    double wall_time = 0; ///< s since 1970, UTC
    DriverState driver;
    Controls controls;
    RoadPosition road;
    double lane_offset = 0; ///< m
    bool is_by_road = false;
    std::optional<VehicleAhead> ahead;
    std::optional<double> ttc; ///< s; nothing where it is infinite, or a run of version 1 did not keep it
    std::uint64_t hash = 0;
    std::optional<int> lane; ///< it is found on the writer's thread
    unsigned input = 0;      ///< which parts were given

    /// What the step was given, as far as it had any effect.
    DriverInput given() const;
};

/// s since 1970, UTC.
double wall_time_now();

/// Of a run's last step, which was given `input`.
Sample sample_of(const Run& run, const DriverInput& input);

void store_sample(Database& study, RunId run, const Sample& sample);

/// A run's samples in order.
class SampleReader {
public:
    SampleReader(Database& study, RunId run);

    bool next(Sample& sample);

private:
    Rows rows_;
};

/// Throws StoreError where there is none.
Sample sample_at(Database& study, RunId run, std::uint64_t step);

} // namespace roadloom
