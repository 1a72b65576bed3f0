// The action of one step of an actor.
#pragma once

#include "scenario/parse/story_draft.hpp"

namespace roadloom {

inline constexpr double usual_rate = 2; ///< m/s^2 at which a vehicle takes up a speed

struct StepVerb {
    enum class Effect { none, speed, steering };

    std::string_view key;
    Words options; ///< the keys that go with it
    /// Null for those that are made of other steps.
    Action (*read)(const YamlMap& step, RoleReading& from) = nullptr;
    Effect effect = Effect::none;
    bool never_ends = false;
};

const std::vector<StepVerb>& step_verbs();

SpeedAction speed_to(const Parameter& speed, const Transition& transition = {});

/// For one that goes back to the traffic.
inline constexpr Fittings warning_fittings = bit_of(Fitting::hazard_lights) | bit_of(Fitting::left_indicator) |
                                             bit_of(Fitting::right_indicator) | bit_of(Fitting::brake_lights) |
                                             bit_of(Fitting::high_beam) | bit_of(Fitting::horn) |
                                             bit_of(Fitting::left_door) | bit_of(Fitting::right_door);

} // namespace roadloom
