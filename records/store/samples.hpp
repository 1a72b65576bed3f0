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
    VehicleAhead ahead;        ///< its id is 0 where there is none
    std::optional<double> ttc; ///< s; nothing where it is infinite, or a run of version 1 did not keep it
    std::uint64_t hash = 0;
    std::optional<int> lane; ///< it is found on the writer's thread
    unsigned input = 0;      ///< which parts were given
    bool is_held = false;
    AutomationMode automation = AutomationMode::off;
    std::optional<double> own_wheel; ///< rad: the driver's, where the car's differs from it

    /// What the step was given, as far as it had any effect.
    DriverInput given() const;
};

/// The columns of the table `samples` but for `run`, and of the CSV export.
inline Fields fields_of(Sample& sample) {
    Fields ahead = fields_of(sample.ahead).prefixed("ahead_");
    ahead.front().name = "ahead";
    for (Field& field : ahead)
        field.null_while_0 = &sample.ahead.id;
    return Fields{{"step", sample.step},
                  {"time", sample.time, "s", "Of the simulation"},
                  {"wall_time", sample.wall_time, "s", "Since 1970, UTC"},
                  {"lane", sample.lane, "", "Null off the lanes"},
                  {"lane_offset", sample.lane_offset, "m", "To the left of the lane's centre"},
                  Field("by_road", sample.is_by_road).hidden(),
                  Field("input", sample.input).hidden(),
                  Field("hash", sample.hash).hidden(),
                  {"ttc", sample.ttc, "s", "Time to collision"},
                  {"held", sample.is_held, "", "The car is braked or stands for a page"}} +
           fields_of(sample.driver) + fields_of(sample.controls).without({"steering_wheel"}) +
           fields_of(sample.road).without({"h"}) + std::move(ahead) +
           Fields{{"automation", sample.automation, Keywords{automation_mode_names}},
                  {"own_wheel", sample.own_wheel, "rad",
                   "The driver's, where the automation holds the car's at another angle"}};
}

/// s since 1970, UTC.
double wall_time_now();

/// Of a run's last step, which was given `input`.
Sample sample_of(const Run& run, const DriverInput& input);

void store_samples(Database& study, RunId run, std::span<const Sample> samples);

/// A run's samples in order.
class SampleReader {
public:
    /// With a step, only that one.
    SampleReader(Database& study, RunId run, std::optional<std::uint64_t> step = {});

    bool next(Sample& sample);

private:
    Rows rows_;
    Sample row_;
    Fields fields_ = fields_of(row_);
};

/// Throws StoreError where there is none.
Sample sample_at(Database& study, RunId run, std::uint64_t step);

} // namespace roadloom
