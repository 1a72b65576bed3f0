#pragma once

#include "sound/horns.hpp"
#include "sound/road_noise.hpp"
#include "sound/stimulus_clips.hpp"

#include <functional>
#include <list>

namespace roadloom {

inline constexpr double update_time = 0.01; ///< s from one update of the road's noise to the next

/// While it is paused, all is silent, and stimuli wait. After the end they run out.
enum class SoundFlow { running, paused, ended };

struct MixerCalls {
    /// A stimulus has been started from its beginning.
    std::function<void(const PlayedSound&, const SoundVoice&)> started;
    /// It cannot be played.
    std::function<void(const PlayedSound&, const InputError&)> failed;
};

/// All that the driver hears, on this thread's device.
class SoundMixer {
public:
    SoundMixer(StimulusClips& clips, MixerCalls calls) : clips_(clips), calls_(std::move(calls)) {}

    /// Drops the stimuli, for a new drive or a leap in time. Those that began before `from`, s, are joined midway.
    void restart(double from);

    /// Whether `present` would start or end anything.
    bool has_news(const SoundScene& scene) const;
    /// Starts and ends stimuli and the indicator, with the next sample.
    void present(const SoundScene& scene, SoundFlow flow);
    /// As RoadNoise::update.
    void update(const SoundScene& scene, double time, double elapsed, SoundFlow flow);

private:
    struct Playing {
        Playing(StimulusId stimulus, const SoundClip& clip) : id(stimulus), buffer(clip) {}

        StimulusId id;
        SoundBuffer buffer;
        SoundVoice voice{buffer, SoundVoice::Kind::stimulus};
        std::optional<double> cut_for; ///< s since it was faded out
    };

    void start(const PlayedSound& played, double time);
    void set_indicator(std::optional<double> since, double time);

    StimulusClips& clips_;
    MixerCalls calls_;
    RoadNoise road_;
    Horns horns_;
    SoundBuffer indicator_buffer_{indicator_clip()};
    SoundVoice indicator_{indicator_buffer_, SoundVoice::Kind::loop};
    std::optional<double> ticking_since_; // s
    std::list<Playing> playing_;
    StimulusId last_ = 0; // that has been dealt with
    double from_ = 0;     // s
};

} // namespace roadloom
