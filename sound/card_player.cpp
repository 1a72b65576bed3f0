#include "sound/card_player.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr double longest_card_stall = 3; // s; a Bluetooth headset takes one or two to wake
constexpr double longest_update = 0.1;   // s; beyond it, this thread was held up itself

std::chrono::steady_clock::duration ticks_of(double seconds) {
    return std::chrono::duration_cast<std::chrono::steady_clock::duration>(Seconds(seconds));
}

} // namespace

CardPlayer::CardPlayer(SoundDevice& card, StimulusClips& clips, const LiveSoundCalls& calls, std::uint64_t take,
                       double since)
    : card_(card), calls_(calls),
      mixer_(clips, {[this](const PlayedSound& played, const SoundVoice& voice) { note_start(played, voice); },
                     [this](const PlayedSound& played, const InputError& error) {
                         calls_.notice(fmt::format("warning: the sound at {:.1f} s was not played: {}", played.onset,
                                                   error.diagnostics().front().message));
                     }}),
      take_(take) {
    mixer_.restart(since);
}

bool CardPlayer::play(const SoundMoment& moment) {
    if (std::exchange(take_, moment.take) != moment.take) {
        mixer_.restart(moment.from);
        started_.clear();
    }
    const SoundScene scene = sound_scene_of(*moment.frame);
    time_zero_ = moment.stepped_at - ticks_of(scene.time);
    mixer_.present(scene, moment.flow);

    const CardClock clock = card_.clock();
    const Moment now = std::chrono::steady_clock::now();
    if (!card_.is_connected())
        return false;
    report_onsets(clock, now);

    const double elapsed = std::min(Seconds(now - std::exchange(updated_at_, now)).count(), longest_update);
    const double ahead = std::min(Seconds(now - moment.stepped_at).count(), longest_update);
    mixer_.update(scene, scene.time + ahead, elapsed, moment.flow);
    stalled_for_ = std::exchange(mixed_, clock.mixed) == clock.mixed ? stalled_for_ + elapsed : 0;
    return stalled_for_ < longest_card_stall;
}

void CardPlayer::note_start(const PlayedSound& played, const SoundVoice& voice) {
    started_.push_back({played.id, time_zero_ + ticks_of(played.onset), voice.start_on_clock().value_or(mixed_)});
}

void CardPlayer::report_onsets(CardClock clock, Moment now) {
    constexpr double rounding = 1e-4; // s
    std::erase_if(started_, [&](const Started& each) {
        const double mixed_since = clock.mixed - each.on_clock;
        if (mixed_since < rounding)
            return false;
        const double latency = Seconds(now - each.stepped_at).count() + clock.latency - mixed_since;
        if (calls_.report_onset)
            calls_.report_onset({each.id, "sound", std::max(latency, 0.0)});
        return true;
    });
}

} // namespace roadloom
