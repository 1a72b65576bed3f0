// When traffic lights switch.
#pragma once

#include "network/roads/furniture.hpp"

#include <cstddef>
#include <optional>
#include <span>

namespace roadloom {

/// What a group's heads look like.
enum class SignalKind {
    round,
    arrow,          ///< three arrows, for a turn that is always protected
    filter,         ///< an amber and a green arrow beside a round head; dark in place of red
    headless,       ///< of a turn that goes at the round green and at its filter arrow
    pedestrians,    ///< red and green
    level_crossing, ///< its lamps and barriers are the crossing's own
};

/// A fixed cycle. All in s.
struct SignalTimes {
    double cycle = 0;
    /// Each begins within the cycle, and may end in the next. One as long as the cycle never ends.
    std::vector<Range> greens;
    double red_amber = 0; ///< before each green
    double amber = 0;     ///< after it
    double all_red = 0;   ///< from the end of amber until a foe may begin to change
    /// On the drive's clock, at which a cycle begins. Without it, each piece draws one for each plan.
    std::optional<double> offset{};

    friend bool operator==(const SignalTimes&, const SignalTimes&) = default;
};

/// Lights that switch together.
struct SignalGroup {
    std::optional<std::size_t> plan; ///< a number for the junction, where the node has several
    int turn = 0;
    int turns = 2;
    std::optional<SignalTimes> times{}; ///< without them, each turn of a plan lasts `signal_turn_time`
    SignalKind kind = SignalKind::round;
    std::string name{}; ///< for records, such as "TOP_1.left"
    /// The groups that must never go with it. Without a list, those of its plan that have another turn.
    std::optional<std::vector<std::size_t>> foes{};
    std::optional<std::size_t> port{}; ///< of an area whose approaches have groups of their own
    int arrow = 0;                     ///< 1 where it points left, -1 right

    friend bool operator==(const SignalGroup&, const SignalGroup&) = default;
};

inline constexpr double signal_turn_time = 30; ///< s

/// A crosswalk with lights, on a course.
struct LitCrosswalk {
    double s = 0;          ///< m, of its middle
    std::size_t group = 0; ///< index into RoadModel::signal_groups
};

/// Where a course's traffic waits at a light.
struct StopLine {
    double s = 0; ///< m
    Facing facing = Facing::with_s;
    std::size_t group = 0;                   ///< index into RoadModel::signal_groups
    std::optional<LitCrosswalk> crosswalk{}; ///< only one of the lines at a crosswalk names it
};

/// Its own, or else that of its turn.
std::string name_of(const SignalGroup& group);

/// A plan's number that none of the groups has.
std::size_t unused_plan(std::span<const SignalGroup> groups);

bool are_foes(std::span<const SignalGroup> groups, std::size_t one, std::size_t other);

/// That group, and then the others for the vehicles of its approach.
std::vector<std::size_t> approach_of(std::span<const SignalGroup> groups, std::size_t group);

} // namespace roadloom
