#include "sound/live_sound.hpp"

#include "sound/card_player.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

constexpr double onset_poll_time = 0.001; // s; some drivers' latency is true only just after they have mixed
constexpr double reopen_time = 1;         // s

} // namespace

LiveSound::LiveSound(std::string card, StimulusClips& clips, LiveSoundCalls calls)
    : card_(std::move(card)), clips_(clips), calls_(std::move(calls)), player_([this](const std::stop_token& stop) {
          try {
              run(stop);
          } catch (const std::exception& error) { // the drive must go on
              has_card_ = false;
              calls_.notice(fmt::format("warning: there is no more sound: {}", error.what()));
          }
          tell_of_first_try();
      }) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return has_tried_; });
}

void LiveSound::wake() {
    const std::lock_guard lock(mutex_);
    is_woken_ = true;
    changed_.notify_all();
}

void LiveSound::run(const std::stop_token& stop) {
    for (bool is_back = false; !stop.stop_requested(); is_back = true) {
        if (const std::unique_ptr<SoundDevice> card = SoundDevice::card(card_))
            play_on(*card, is_back, stop);
        else if (!is_back)
            return;
        std::unique_lock lock(mutex_);
        changed_.wait_for(lock, stop, std::chrono::duration<double>(reopen_time), [] { return false; });
    }
}

void LiveSound::play_on(SoundDevice& card, bool is_back, const std::stop_token& stop) {
    const std::string name = card.name();
    SoundMoment moment = calls_.now();
    CardPlayer player(card, clips_, calls_, moment.take, is_back ? moment.frame->time : moment.from);
    has_card_ = true;
    tell_of_first_try();
    if (is_back)
        calls_.notice(fmt::format("There is sound again from {:.1f} s on, through '{}'.", moment.frame->time, name));
    while (!stop.stop_requested()) {
        moment = calls_.now();
        if (!player.play(moment)) {
            has_card_ = false;
            calls_.notice(
                fmt::format("warning: the sound card '{}' has gone at {:.1f} s. The drive goes on, and nothing "
                            "is heard until it is back.",
                            name, moment.frame->time));
            return;
        }
        prepare(moment.network);
        rest(player.awaits_onset() ? onset_poll_time : update_time, stop);
    }
}

void LiveSound::tell_of_first_try() {
    const std::lock_guard lock(mutex_);
    has_tried_ = true;
    changed_.notify_all();
}

/// On a third thread, so that an edit's long file delays no stimulus.
void LiveSound::prepare(const std::shared_ptr<const Network>& network) {
    if (network == prepared_ || !network ||
        (preparing_.valid() && preparing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready))
        return;
    prepared_ = network;
    preparing_ = std::async(std::launch::async, [this, network] {
        for (Diagnostic& fault : clips_.prepare(sounds_of(*network))) {
            fault.severity = Severity::warning;
            calls_.notice(to_string(fault));
        }
    });
}

void LiveSound::rest(double seconds, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, stop, std::chrono::duration<double>(seconds),
                      [&] { return std::exchange(is_woken_, false); });
}

} // namespace roadloom
