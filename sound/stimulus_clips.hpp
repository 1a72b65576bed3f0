#pragma once

#include "scenario/model/stimulus.hpp"
#include "sound/sound_clip.hpp"

#include <mutex>

namespace roadloom {

/// Makes each tone, file and text into a clip once. Any thread may call it.
class StimulusClips {
public:
    /// Mono where the sound has a direction, and else stereo. Throws an InputError with the sound's source.
    std::shared_ptr<const SoundClip> of(const Sound& sound);

    /// Makes them ahead of their time. Returns an error for each that cannot be made.
    std::vector<Diagnostic> prepare(std::span<const Sound> sounds);

private:
    std::mutex mutex_; // not held while a clip is made
    std::vector<std::pair<Sound, std::shared_ptr<const SoundClip>>> made_;
};

} // namespace roadloom
