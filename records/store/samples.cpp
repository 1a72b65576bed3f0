#include "records/store/samples.hpp"

#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

namespace given_part {
constexpr unsigned controls = 1;
constexpr unsigned pose = 2;
constexpr unsigned z = 4;
constexpr unsigned pitch = 8;
constexpr unsigned roll = 16;
} // namespace given_part

unsigned parts_of(const DriverInput& input) {
    if (!input.pose)
        return input.controls ? given_part::controls : 0;
    const auto part = [](double value, unsigned bit) { return std::isnan(value) ? 0 : bit; };
    return given_part::pose | part(input.pose->position.z, given_part::z) | part(input.pose->pitch, given_part::pitch) |
           part(input.pose->roll, given_part::roll);
}

} // namespace

DriverInput Sample::given() const {
    if ((input & given_part::pose) == 0)
        return {input == 0 ? std::nullopt : std::optional(controls)};
    const auto part = [&](double value, unsigned bit) { return (input & bit) != 0 ? value : NAN; };
    return {controls,
            CarPose{at_height(driver.position.plan(), part(driver.position.z, given_part::z)), driver.heading,
                    part(driver.pitch, given_part::pitch), part(driver.roll, given_part::roll), driver.speed}};
}

double wall_time_now() {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

Sample sample_of(const Run& run, const DriverInput& input) {
    const Frame& frame = run.frame();
    const double ttc = run.drive().measure(Measure::ttc);
    return {.step = frame.step,
            .time = frame.time,
            .wall_time = wall_time_now(),
            .driver = frame.driver,
            .controls = frame.controls,
            .road = frame.driver_road,
            .lane_offset = run.drive().measure(Measure::lane_offset),
            .is_by_road = run.drive().is_by_road(),
            .ahead = frame.ahead.value_or(VehicleAhead()),
            .ttc = std::isfinite(ttc) ? std::optional(ttc) : std::nullopt,
            .hash = run.drive().hash(),
            .input = parts_of(input),
            .is_held = frame.presentation->holds_car,
            .automation = frame.presentation->automation,
            .own_wheel = null_unless(frame.controls.steering_wheel != frame.driver.steering_wheel,
                                     frame.controls.steering_wheel)};
}

void store_samples(Database& study, RunId run, std::span<const Sample> samples) {
    Sample row;
    const Fields columns = Fields{{"run", run}} + fields_of(row).stored();
    const std::string insert = insert_statement("samples", columns);
    for (const Sample& sample : samples) {
        row = sample;
        study.run(insert, columns);
    }
}

SampleReader::SampleReader(Database& study, RunId run, std::optional<std::uint64_t> step)
    : rows_(step ? study.query("SELECT * FROM samples WHERE run = ? AND step = ?", run, *step)
                 : study.query("SELECT * FROM samples WHERE run = ? ORDER BY step", run)) {}

bool SampleReader::next(Sample& sample) {
    row_ = {};
    if (!rows_.next_record(fields_))
        return false;
    sample = row_;
    sample.controls.steering_wheel = sample.own_wheel.value_or(sample.driver.steering_wheel);
    return true;
}

Sample sample_at(Database& study, RunId run, std::uint64_t step) {
    Sample sample;
    if (!SampleReader(study, run, step).next(sample))
        fail_as_damaged(study, fmt::format("step {} of run {} is missing", step, run));
    return sample;
}

} // namespace roadloom
