// The action of one step of an actor.
#pragma once

#include "scenario/parse/story_draft.hpp"

namespace roadloom {

struct StepVerb {
    std::string_view key;
    Words options; ///< the keys that go with it
    /// Null for those that are made of other steps.
    Action (*read)(const YamlMap& step, RoleReading& from) = nullptr;
    bool never_ends = false;
};

const std::vector<StepVerb>& step_verbs();

/// For one that goes back to the traffic.
inline constexpr Fittings warning_fittings = bit_of(Fitting::hazard_lights) | bit_of(Fitting::left_indicator) |
                                             bit_of(Fitting::right_indicator) | bit_of(Fitting::brake_lights) |
                                             bit_of(Fitting::high_beam) | bit_of(Fitting::horn) |
                                             bit_of(Fitting::left_door) | bit_of(Fitting::right_door);

} // namespace roadloom
