// The packets of an outside vehicle model and of a press: little-endian, without padding.
// docs/vehicle-model.md and docs/responses.md describe them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

namespace roadloom::udp {

static_assert(std::endian::native == std::endian::little, "packets are copied as they lie in memory");

using Letters = std::array<char, 4>;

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
    Letters magic{'R', 'L', 'Q', '1'};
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
    Letters magic{'R', 'L', 'A', '1'};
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

/// A model that can stop for a page sends its Request under these letters. Its Answer may then have one more phase.
inline constexpr Letters holding_request_letters{'R', 'L', 'Q', '2'};
inline constexpr Letters holding_answer_letters{'R', 'L', 'A', '2'};
inline constexpr std::uint32_t held_phase = 4;

namespace press_flag {
inline constexpr std::uint32_t has_value = 1;
inline constexpr std::uint32_t all = has_value;
} // namespace press_flag

struct PressRequest {
    Letters magic{'R', 'L', 'P', '1'};
    std::uint32_t sequence = 0;
    std::uint32_t flags = 0;
    std::uint32_t stimulus = 0;
    std::array<char, 32> token{};
    std::array<char, 32> button{};
    double value = 0;
    double age = 0; ///< s since the button went down
};
static_assert(sizeof(PressRequest) == 96);

/// A press is answered with a Header alone.
inline constexpr Letters press_answer_letters{'R', 'L', 'R', '1'};

/// As far as the bytes go.
template <typename Packet>
Packet packet_in(std::span<const std::byte> bytes) {
    Packet packet{};
    std::memcpy(static_cast<void*>(&packet), bytes.data(), std::min(bytes.size(), sizeof(packet)));
    return packet;
}

/// Without the zeros that fill it up.
inline std::string_view text_of(const std::array<char, 32>& letters) {
    return {letters.begin(), std::ranges::find(letters, '\0')};
}

} // namespace roadloom::udp
