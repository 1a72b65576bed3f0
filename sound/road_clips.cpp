#include "sound/road_clips.hpp"

#include "base/key.hpp"
#include "base/vector.hpp"

#include <array>
#include <numeric>

namespace roadloom {
namespace {

using Waveform = std::vector<float>;

constexpr std::size_t cylinders = 4;
constexpr auto cycle_length = static_cast<std::size_t>(sample_rate * 120 / clip_rpm); // samples in two turns

constexpr std::size_t samples_in(double seconds) {
    return static_cast<std::size_t>(seconds * sample_rate);
}

Waveform levelled(Waveform wave) {
    const double power = std::inner_product(wave.begin(), wave.end(), wave.begin(), 0.0);
    const auto gain = static_cast<float>(clip_level / std::sqrt(power / static_cast<double>(wave.size())));
    for (float& sample : wave)
        sample *= gain;
    return wave;
}

/// White noise, with 12 dB less for each octave outside the band, Hz.
Waveform band_noise(Key key, std::size_t length, Range band) {
    const auto share_of = [](double corner) { return 1 - std::exp(-2 * pi * corner / sample_rate); };
    const Range share{share_of(band.low), share_of(band.high)};
    std::array<Range, 2> stages{}; // each holds what lies below the two corners
    Waveform wave(length);
    const std::size_t run_up = samples_in(0.1); // through the end, so that the start follows from it
    for (std::size_t count = length - run_up; count < 2 * length; ++count) {
        double sample = key.with(count % length).between(-1, 1);
        for (Range& below : stages) {
            below.high += share.high * (sample - below.high);
            below.low += share.low * (below.high - below.low);
            sample = below.high - below.low;
        }
        wave[count % length] = static_cast<float>(sample);
    }
    return levelled(std::move(wave));
}

SoundClip stereo_noise(Key key, double seconds, Range band) {
    const std::array sides{band_noise(key.with("left"), samples_in(seconds), band),
                           band_noise(key.with("right"), samples_in(seconds), band)};
    Waveform both(2 * samples_in(seconds));
    for (std::size_t index = 0; index < both.size(); ++index)
        both[index] = sides[index % 2][index / 2];
    return clip_of(both, 2);
}

/// Two turns of the crankshaft. The firing order and its multiples are strong, and the orders between them, which come
/// of the cylinders' differences, weak. They fall off above `corner`, Hz.
Waveform engine_cycle(double corner) {
    constexpr std::size_t harmonics = 64;
    constexpr double between_firings = 0.16;
    Waveform cycle(cycle_length);
    for (std::size_t harmonic = 2; harmonic <= harmonics; ++harmonic) {
        const Key key = Key().with("engine").with(harmonic);
        const double frequency = static_cast<double>(harmonic) * sample_rate / cycle_length;
        const double size = (harmonic % cylinders == 0 ? 1 : between_firings * key.between(0.3, 1)) /
                            (1 + std::pow(frequency / corner, 1.6));
        const double phase = key.with("phase").between(0, 2 * pi);
        for (std::size_t index = 0; index < cycle_length; ++index)
            cycle[index] += static_cast<float>(
                size * std::sin(phase + 2 * pi * frequency * static_cast<double>(index) / sample_rate));
    }
    return levelled(std::move(cycle));
}

/// No two firings are equally strong, and each brings a puff of noise.
Waveform engine_wave(double corner, double noisiness) {
    constexpr std::size_t cycles = 60;
    constexpr std::size_t firing_length = cycle_length / cylinders;
    const Waveform cycle = engine_cycle(corner);
    Waveform wave = band_noise(Key().with("intake"), cycles * cycle_length, {150, 4 * corner});
    const auto strength = [](std::size_t firing) {
        return Key().with("firing").with(firing % (cycles * cylinders)).between(0.85, 1.15);
    };
    for (std::size_t index = 0; index < wave.size(); ++index) {
        const std::size_t firing = index / firing_length;
        const double share = static_cast<double>(index % firing_length) / firing_length;
        const double puff = 1.2 - smoothstep(2 * std::abs(share - 0.5));
        wave[index] = static_cast<float>(std::lerp(strength(firing), strength(firing + 1), share) *
                                         (cycle[index % cycle_length] + noisiness * puff * wave[index]));
    }
    return levelled(std::move(wave));
}

/// A relay's armature strikes, and rings at that frequency, Hz.
void add_tick(std::span<float> wave, double frequency, double size) {
    constexpr double ring_time = 0.003; // s
    for (std::size_t index = 0; index < samples_in(10 * ring_time); ++index) {
        const double time = static_cast<double>(index) / sample_rate;
        const double phase = 2 * pi * frequency * time;
        wave[index] = static_cast<float>(size * std::exp(-time / ring_time) *
                                         (0.6 * std::sin(phase) + 0.4 * std::sin(1.73 * phase)));
    }
}

/// Adds a brassy tone whose period has that many samples. It begins each period at 0, so tones join without a click.
void add_brass(std::span<float> wave, std::size_t period) {
    constexpr std::array harmonics{1.0, 0.8, 0.7, 0.45, 0.35, 0.25, 0.15, 0.08};
    Waveform once(period);
    for (std::size_t index = 0; index < period; ++index)
        for (double order = 0; const double size : harmonics)
            once[index] += static_cast<float>(
                size * std::sin(2 * pi * ++order * static_cast<double>(index) / static_cast<double>(period)));
    for (std::size_t index = 0; index < wave.size(); ++index)
        wave[index] += once[index % period];
}

} // namespace

SoundClip engine_clip(bool is_loaded) {
    return clip_of(is_loaded ? engine_wave(260, 0.4) : engine_wave(110, 0.2), 1);
}

// The lengths differ, so that the whole does not repeat.
SoundClip tyre_clip() {
    return stereo_noise(Key().with("tyres"), 4.3, {50, 400});
}

SoundClip wind_clip() {
    return stereo_noise(Key().with("wind"), 5.9, {400, 1800});
}

SoundClip passing_clip() {
    constexpr float engine_share = 0.5F;
    Waveform wave = engine_wave(200, 0.3);
    const Waveform tyres = band_noise(Key().with("passing"), wave.size(), {350, 900});
    for (std::size_t index = 0; index < wave.size(); ++index)
        wave[index] = engine_share * wave[index] + tyres[index];
    return clip_of(levelled(std::move(wave)), 1);
}

SoundClip indicator_clip() {
    Waveform wave(samples_in(flash_time));
    add_tick(wave, 2200, 1);
    add_tick(std::span(wave).subspan(wave.size() / 2), 1600, 0.7);
    return clip_of(wave, 1);
}

SoundClip horn_clip() {
    Waveform wave(samples_in(0.1));
    add_brass(wave, sample_rate / 400);
    add_brass(wave, sample_rate / 500);
    return clip_of(levelled(std::move(wave)), 1);
}

SoundClip bell_clip() {
    constexpr double ring_time = 0.07; // s
    Waveform wave(samples_in(0.3));
    for (std::size_t index = 0; index < wave.size(); ++index) {
        const double time = static_cast<double>(index) / sample_rate;
        wave[index] = static_cast<float>(std::exp(-time / ring_time) *
                                         (std::sin(2 * pi * 2600 * time) + 0.5 * std::sin(2 * pi * 6100 * time)));
    }
    return clip_of(levelled(std::move(wave)), 1);
}

SoundClip siren_clip() {
    Waveform wave;
    for (const std::size_t period : {110U, 82U}) {
        const std::size_t length = (samples_in(siren_time / 2) / period + 1) * period;
        wave.resize(wave.size() + length);
        add_brass(std::span(wave).last(length), period);
    }
    return clip_of(levelled(std::move(wave)), 1);
}

} // namespace roadloom
