#include "sound/sound_clip.hpp"

#include "base/vector.hpp"

#include <algorithm>
#include <limits>

namespace roadloom {
namespace {

constexpr double ramp_time = 0.002; // s; a longer one would blur the onset
constexpr double pcm_scale = std::numeric_limits<std::int16_t>::max();

/// A raised cosine, at that time after a start or before an end, s.
double ramp_at(double time) {
    return time < ramp_time ? 0.5 - 0.5 * std::cos(pi * time / ramp_time) : 1;
}

} // namespace

std::int16_t pcm_of(double sample) {
    return static_cast<std::int16_t>(std::isnan(sample) ? 0 : std::lrint(std::clamp(sample, -1.0, 1.0) * pcm_scale));
}

SoundClip clip_of(std::span<const float> samples, int channels) {
    SoundClip clip{.channels = channels, .samples = std::vector<std::int16_t>(samples.size())};
    std::ranges::transform(samples, clip.samples.begin(), pcm_of);
    return clip;
}

SoundClip tone_clip(double frequency, double lasts) {
    SoundClip clip;
    clip.samples.resize(static_cast<std::size_t>(std::max(std::lround(lasts * sample_rate), 1L)));
    for (std::size_t index = 0; index < clip.samples.size(); ++index) {
        const double time = static_cast<double>(index) / sample_rate;
        clip.samples[index] = pcm_of(ramp_at(std::min(time, lasts - time)) * std::sin(2 * pi * frequency * time));
    }
    return clip;
}

void shorten(SoundClip& clip, double lasts) {
    if (lasts >= clip.seconds())
        return;
    const auto channels = static_cast<std::size_t>(clip.channels);
    const auto length = static_cast<std::size_t>(std::max(std::lround(lasts * clip.rate), 1L));
    clip.samples.resize(length * channels);
    for (std::size_t index = 0; index < clip.samples.size(); ++index) {
        const std::size_t left = length - index / channels;
        clip.samples[index] = pcm_of(clip.samples[index] / pcm_scale * ramp_at(static_cast<double>(left) / clip.rate));
    }
}

SoundClip with_channels(SoundClip clip, int channels) {
    if (clip.channels == channels)
        return clip;
    SoundClip result{clip.rate, channels,
                     std::vector<std::int16_t>(clip.length() * static_cast<std::size_t>(channels))};
    for (std::size_t index = 0; index < result.samples.size(); ++index)
        result.samples[index] =
            channels == 2 ? clip.samples[index / 2]
                          : static_cast<std::int16_t>((clip.samples[2 * index] + clip.samples[2 * index + 1]) / 2);
    return result;
}

} // namespace roadloom
