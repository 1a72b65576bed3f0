#pragma once

#include "instantiation/pieces/vehicle_build.hpp"

#include <algorithm>
#include <initializer_list>

namespace roadloom {

/// How an ambient driver drives, after McGregor (2006).
struct Personality {
    float speed = 1;          ///< preferred, as a share of the limit
    float distance = 1;       ///< preferred following distance, as a share of the usual
    float willingness = 0.5F; ///< to change lanes, from 0 to 1
    float discipline = 0.4F;  ///< in keeping to the outer lane, from 0 to 1

    friend bool operator==(Personality, Personality) = default;
};

inline constexpr Personality least_personality{0.3F, 0.6F, 0, 0};
inline constexpr Personality most_personality{1.5F, 3, 1, 1};

inline Personality within_limits(Personality personality) {
    for (const auto trait :
         {&Personality::speed, &Personality::distance, &Personality::willingness, &Personality::discipline})
        personality.*trait = std::clamp(personality.*trait, least_personality.*trait, most_personality.*trait);
    return personality;
}

} // namespace roadloom
