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

std::string select_samples(Database& study, std::string_view condition) {
    return fmt::format(
        "SELECT step, time, wall_time, x, y, z, heading, pitch, roll, speed, odometer, steering_wheel, "
        "throttle, brake, reverse, piece, road, s, t, lane, lane_offset, by_road, ahead, ahead_gap, ahead_length, "
        "ahead_speed, input, hash, {} FROM samples WHERE {} ORDER BY step",
        study.value<int>("PRAGMA user_version") >= 2 ? "ttc" : "NULL", condition);
}

bool read_sample(Rows& rows, Sample& sample) {
    auto& [position, heading, pitch, roll, speed, odometer, steering_wheel] = sample.driver;
    Controls& controls = sample.controls;
    RoadPosition& at = sample.road;
    VehicleAhead ahead;
    if (!rows.next(sample.step, sample.time, sample.wall_time, position.x, position.y, position.z, heading, pitch, roll,
                   speed, odometer, steering_wheel, controls.throttle, controls.brake, controls.reverse, at.piece,
                   at.road, at.s, at.t, sample.lane, sample.lane_offset, sample.is_by_road, ahead.id, ahead.gap,
                   ahead.length, ahead.speed, sample.input, sample.hash, sample.ttc))
        return false;
    controls.steering_wheel = steering_wheel;
    sample.ahead = ahead.id != 0 ? std::optional(ahead) : std::nullopt;
    return true;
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
            .ahead = frame.ahead,
            .ttc = std::isfinite(ttc) ? std::optional(ttc) : std::nullopt,
            .hash = run.drive().hash(),
            .input = parts_of(input)};
}

void store_sample(Database& study, RunId run, const Sample& sample) {
    const auto& [position, heading, pitch, roll, speed, odometer, steering_wheel] = sample.driver;
    const Controls& controls = sample.controls;
    const RoadPosition& at = sample.road;
    const auto of_ahead = [&](auto field) { return sample.ahead ? std::optional(*sample.ahead.*field) : std::nullopt; };
    study.run("INSERT INTO samples VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)", run,
              sample.step, sample.time, sample.wall_time, position.x, position.y, position.z, heading, pitch, roll,
              speed, odometer, steering_wheel, controls.throttle, controls.brake, controls.reverse, at.piece, at.road,
              at.s, at.t, sample.lane, sample.lane_offset, sample.is_by_road, of_ahead(&VehicleAhead::id),
              of_ahead(&VehicleAhead::gap), of_ahead(&VehicleAhead::length), of_ahead(&VehicleAhead::speed),
              sample.input, sample.hash, sample.ttc);
}

SampleReader::SampleReader(Database& study, RunId run) : rows_(study.query(select_samples(study, "run = ?"), run)) {}

bool SampleReader::next(Sample& sample) {
    return read_sample(rows_, sample);
}

Sample sample_at(Database& study, RunId run, std::uint64_t step) {
    Rows rows = study.query(select_samples(study, "run = ? AND step = ?"), run, step);
    Sample sample;
    if (!read_sample(rows, sample))
        fail_as_damaged(study, fmt::format("step {} of run {} is missing", step, run));
    return sample;
}

} // namespace roadloom
