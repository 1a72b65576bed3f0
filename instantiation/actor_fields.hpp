#pragma once

#include "base/fields.hpp"
#include "instantiation/actor_view.hpp"

namespace roadloom {

/// A model is stored as its path. Read back, it has no parts.
Fields fields_of(ActorView& actor);

/// The names of those that are on, parted by spaces.
std::string text_of_fittings(Fittings fittings);

} // namespace roadloom
