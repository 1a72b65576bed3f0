#pragma once

#include "instantiation/presentation.hpp"
#include "records/formats/json.hpp"

#include <functional>

namespace roadloom {

/// What a reader asks for a sound's or a picture's bytes by.
using MediaNaming = std::function<std::string(const MediaFile&)>;

/// Unlike what is packed for studies and channels, its keys are public. docs/library.md has them.
Json json_of(const Presentation& presentation, const MediaNaming& naming);

} // namespace roadloom
