#pragma once

#include "service/cli/sound_setup.hpp"
#include "sound/live_sound.hpp"

#include <iosfwd>

namespace roadloom {

/// The sound of a replay in a window. It is heard only while the replay runs at the drive's own speed.
class ReplaySound {
public:
    /// Throws InputError for an unknown card.
    ReplaySound(const SoundArguments& arguments, const Network& network, const Frame& first, std::ostream& notes);

    /// `elapsed`: s on the clock since the last frame.
    void follow(const Frame& frame, double elapsed);

private:
    std::mutex mutex_;
    SoundMoment moment_;
    StimulusClips clips_;
    std::optional<LiveSound> sound_;
};

} // namespace roadloom
