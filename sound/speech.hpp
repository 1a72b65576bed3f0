#pragma once

#include "sound/sound_clip.hpp"

#include <string>

namespace roadloom {

/// As eSpeak NG says it, with its peak at full scale and no silence at either end. Throws InputError.
SoundClip spoken_clip(const std::string& text, const std::string& voice);

} // namespace roadloom
