// What live sound is told, and what it tells.
#pragma once

#include "scenario/model/network.hpp"
#include "sound/sound_mixer.hpp"

#include <chrono>

namespace roadloom {

/// How a drive or a replay stands.
struct SoundMoment {
    std::shared_ptr<const Frame> frame;
    std::chrono::steady_clock::time_point stepped_at;
    SoundFlow flow = SoundFlow::paused;
    std::uint64_t take = 0;                 ///< changes with each new drive, and each leap in time
    double from = 0;                        ///< s at which the take began
    std::shared_ptr<const Network> network; ///< whose sounds are to be made ready; it may be null
};

/// The sound's thread calls them. None may wait for a step.
struct LiveSoundCalls {
    std::function<SoundMoment()> now;
    std::function<void(OnsetReport)> report_onset;
    std::function<void(const std::string&)> notice;
};

} // namespace roadloom
