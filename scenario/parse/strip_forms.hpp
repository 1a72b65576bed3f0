// The words for a strip's properties, in the order of their enums.
#pragma once

#include "scenario/parse/keys.hpp"

namespace roadloom {

inline const ValueForm a_strip_type =
    one_of({"driving", "edge", "shoulder", "median", "verge", "pavement", "parking", "cycling", "bus", "hatched"});
inline const ValueForm a_barrier = one_of({"none", "guardrail", "noise_barrier"});

} // namespace roadloom
