#include "sound/sound_faults.hpp"

#include "sound/stimulus_clips.hpp"

namespace roadloom {

std::vector<Diagnostic> sound_faults(const Network& network) {
    return StimulusClips().prepare(sounds_of(network));
}

} // namespace roadloom
