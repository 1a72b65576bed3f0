#pragma once

#include "sound/sound_moment.hpp"

#include <condition_variable>
#include <future>
#include <thread>

namespace roadloom {

/// Plays on a sound card, from a thread of its own. A card that goes is looked for until it is back.
class LiveSound {
public:
    /// `card` is a name from sound_cards(), or empty for the usual one. The clips must outlive it.
    LiveSound(std::string card, StimulusClips& clips, LiveSoundCalls calls);

    /// If it has none at first, it never plays.
    bool has_card() const { return has_card_; }

    /// There may be a new stimulus, which should not wait for the next update. It never waits for the card.
    void wake();

private:
    /// Until the card goes, or it is told to stop.
    void play_on(SoundDevice& card, bool is_back, const std::stop_token& stop);
    void run(const std::stop_token& stop);
    void tell_of_first_try();
    void prepare(const std::shared_ptr<const Network>& network);
    void rest(double seconds, const std::stop_token& stop);

    std::string card_;
    StimulusClips& clips_;
    LiveSoundCalls calls_;
    std::atomic<bool> has_card_ = false;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    bool is_woken_ = false;
    bool has_tried_ = false; // to open the card
    std::shared_ptr<const Network> prepared_;
    std::future<void> preparing_;
    std::jthread player_;
};

} // namespace roadloom
