#pragma once

#include "sound/sound_mixer.hpp"
#include "sound/sound_moment.hpp"

namespace roadloom {

/// Plays on one card, for as long as that works, and tells when each stimulus is heard.
class CardPlayer {
public:
    /// Stimuli from before `since`, s of the present take, were missed, and are joined midway.
    CardPlayer(SoundDevice& card, StimulusClips& clips, const LiveSoundCalls& calls, std::uint64_t take, double since);

    /// Returns false where the card has gone, or takes no more sound.
    bool play(const SoundMoment& moment);
    /// Whether a stimulus has been started that the card has not yet taken.
    bool awaits_onset() const { return !started_.empty(); }

private:
    using Moment = std::chrono::steady_clock::time_point;

    struct Started {
        StimulusId id = 0;
        Moment stepped_at;   ///< of its step
        double on_clock = 0; ///< s: the card's `mixed` at its first sample
    };

    void note_start(const PlayedSound& played, const SoundVoice& voice);
    void report_onsets(CardClock clock, Moment now);

    SoundDevice& card_;
    const LiveSoundCalls& calls_;
    SoundMixer mixer_;
    std::uint64_t take_;
    Moment time_zero_; // of the drive, going by its last step
    Moment updated_at_ = std::chrono::steady_clock::now();
    double mixed_ = 0;       // s, when the card was last asked
    double stalled_for_ = 0; // s
    std::vector<Started> started_;
};

} // namespace roadloom
