// Packs crowds for a visual channel, exactly. Each tick is sent once, however many frames hold it.
#pragma once

#include "instantiation/crowd.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

/// For a receiver that holds `known`.
Json crowd_change(const Crowds& known, const Crowds& now);

/// Throws a std::exception where the change is faulty.
Crowds changed_crowds(const Crowds& known, const Json& change);

} // namespace roadloom
