#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace roadloom {

inline constexpr int sample_rate = 48000; ///< Hz, of what is synthesised, and of a sound track

/// A piece of sound.
struct SoundClip {
    int rate = sample_rate;            ///< Hz
    int channels = 1;                  ///< or 2
    std::vector<std::int16_t> samples; ///< left and right in turn

    /// Samples in each channel.
    std::size_t length() const { return samples.size() / static_cast<std::size_t>(channels); }
    double seconds() const { return static_cast<double>(length()) / rate; }
};

/// Full scale is 1. What lies beyond is clipped, and what is no number is silent.
std::int16_t pcm_of(double sample);

SoundClip clip_of(std::span<const float> samples, int channels);

/// A sine at full scale, Hz and s, that begins and ends without a click.
SoundClip tone_clip(double frequency, double lasts);

/// Ends it without a click after that time, s, if it is longer.
void shorten(SoundClip& clip, double lasts);

/// With one channel or two.
SoundClip with_channels(SoundClip clip, int channels);

} // namespace roadloom
