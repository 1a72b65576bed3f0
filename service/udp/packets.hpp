// The packets of an outside vehicle model: little-endian, without padding. docs/vehicle-model.md describes them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace roadloom::udp {

static_assert(std::endian::native == std::endian::little, "packets are copied as they lie in memory");

enum class Mode : std::uint32_t { ask, controls, pose };

namespace flag {
inline constexpr std::uint32_t reverse = 1;
inline constexpr std::uint32_t has_height = 2;
inline constexpr std::uint32_t has_attitude = 4;
inline constexpr std::uint32_t has_wheels = 8;
/// Other bits are refused, so that a later version can give them a meaning.
inline constexpr std::uint32_t all = reverse | has_height | has_attitude | has_wheels;
} // namespace flag

struct Request {
    std::array<char, 4> magic{'R', 'L', 'Q', '1'};
    std::uint32_t sequence = 0;
    Mode mode = Mode::ask;
    std::uint32_t flags = 0;
    std::array<char, 32> token{};
    double x = 0, y = 0, z = 0;
    double heading = 0, pitch = 0, roll = 0;
    double speed = 0, yaw_rate = 0;
    double steering_wheel = 0, throttle = 0, brake = 0;
    std::array<std::array<double, 2>, 4> wheels{}; ///< x and y: front left, front right, rear left, rear right
};
static_assert(sizeof(Request) == 200);

enum class Status : std::uint32_t { taken, late, refused, busy, wrong_token, malformed };

/// All that the last two statuses are answered with, so that a forged sender gains no traffic by it.
struct Header {
    std::array<char, 4> magic{'R', 'L', 'A', '1'};
    std::uint32_t sequence = 0;
    Status status = Status::taken;
    std::uint32_t phase = 0;
};

struct Wheel {
    double z = 0;
    double nx = 0, ny = 0, nz = 0;
    double surface = 0;
};

struct Answer {
    Header header;
    double time = 0;
    double x = 0, y = 0, z = 0;
    double heading = 0, pitch = 0, roll = 0;
    double speed = 0;
    std::array<Wheel, 4> wheels{};
    double piece = 0, s = 0, t = 0;
    double lane = 0, lane_offset = 0, lane_width = 0, heading_error = 0, curvature = 0, speed_limit = 0;
    double ahead_gap = -1, ahead_speed = 0;
};
static_assert(sizeof(Answer) == 328);

} // namespace roadloom::udp
