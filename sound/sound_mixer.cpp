#include "sound/sound_mixer.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double indicator_gain = 0.25;
constexpr double longest_fade = 0.2; // s by which any card has mixed a fade

bool is_cut(const PlayedSound& played, double time) {
    return played.cut_at && *played.cut_at <= time;
}

bool is_cut(StimulusId id, const SoundScene& scene) {
    const std::vector<PlayedSound>& sounds = scene.presentation->sounds;
    const auto played = std::ranges::find(sounds, id, &PlayedSound::id);
    return played != sounds.end() && is_cut(*played, scene.time);
}

std::optional<double> indicating_since(const Presentation& presentation) {
    return presentation.indicator != OwnIndicator::off ? std::optional(presentation.indicator_since) : std::nullopt;
}

} // namespace

void SoundMixer::restart(double from) {
    playing_.clear();
    set_indicator(std::nullopt, from);
    last_ = 0;
    from_ = from;
}

bool SoundMixer::has_news(const SoundScene& scene) const {
    const Presentation& presentation = *scene.presentation;
    return (!presentation.sounds.empty() && presentation.sounds.back().id > last_) ||
           indicating_since(presentation) != ticking_since_ ||
           std::ranges::any_of(playing_, [&](const Playing& each) { return !each.cut_for && is_cut(each.id, scene); });
}

void SoundMixer::present(const SoundScene& scene, SoundFlow flow) {
    set_indicator(flow == SoundFlow::running ? indicating_since(*scene.presentation) : std::nullopt, scene.time);
    if (flow == SoundFlow::paused) {
        for (Playing& each : playing_)
            each.voice.pause();
        return;
    }
    for (Playing& each : playing_) {
        if (!each.cut_for && is_cut(each.id, scene)) {
            each.voice.set_gain(0); // to stop it would click
            each.cut_for = 0;
        }
        each.voice.resume();
    }
    for (const PlayedSound& played : scene.presentation->sounds)
        if (played.id > last_) {
            last_ = played.id;
            if (!is_cut(played, scene.time))
                start(played, scene.time);
        }
}

void SoundMixer::update(const SoundScene& scene, double time, double elapsed, SoundFlow flow) {
    road_.update(scene, time, elapsed, flow == SoundFlow::running);
    horns_.update(scene, time, flow == SoundFlow::running);
    for (Playing& each : playing_)
        if (each.cut_for)
            *each.cut_for += elapsed;
    playing_.remove_if([](const Playing& each) { return each.cut_for > longest_fade || each.voice.has_ended(); });
}

void SoundMixer::start(const PlayedSound& played, double time) {
    constexpr double slack = 1e-6; // s
    const bool is_joined = played.onset < from_ - slack;
    const double offset = is_joined ? time - played.onset : 0;
    try {
        const std::shared_ptr<const SoundClip> clip = clips_.of(played.sound);
        if (offset >= clip->seconds())
            return;
        SoundVoice& voice = playing_.emplace_back(played.id, *clip).voice;
        voice.set_gain(played.sound.volume);
        if (played.sound.direction)
            voice.set_direction(*played.sound.direction);
        voice.play(offset);
        if (!is_joined && calls_.started)
            calls_.started(played, voice);
    } catch (const InputError& error) {
        calls_.failed(played, error);
    }
}

void SoundMixer::set_indicator(std::optional<double> since, double time) {
    constexpr double longest_lag = 0.1; // s by which the first tick may come late, rather than not at all
    if (std::exchange(ticking_since_, since) == since)
        return;
    if (!since) {
        indicator_.stop();
        return;
    }
    indicator_.set_gain(indicator_gain);
    indicator_.play(time - *since < longest_lag ? 0 : std::fmod(time - *since, flash_time));
}

} // namespace roadloom
