#include "service/cli/replay_sound.hpp"

#include <ostream>

namespace roadloom {

ReplaySound::ReplaySound(const SoundArguments& arguments, const Network& network, const Frame& first,
                         std::ostream& notes)
    : moment_{.frame = std::make_shared<const Frame>(first), .from = first.time} {
    if (!arguments.is_on)
        return;
    const auto now = [this] {
        const std::lock_guard lock(mutex_);
        return moment_;
    };
    const auto notice = [&notes](const std::string& text) { notes << text + '\n' << std::flush; };
    sound_.emplace(card_named_by(arguments), clips_, LiveSoundCalls{.now = now, .notice = notice});
    if (sound_->has_card())
        clips_.prepare(sounds_of(network)); // one that fails is told of when it is due
    else
        notice("There is no sound card, so the replay is silent.");
}

void ReplaySound::follow(const Frame& frame, double elapsed) {
    constexpr double slack = 1e-5; // s
    if (!sound_)
        return;
    auto copy = std::make_shared<const Frame>(frame);
    const std::lock_guard lock(mutex_);
    const bool keeps_time = std::abs(frame.time - moment_.frame->time - elapsed) < slack;
    moment_ = {std::move(copy), Clock::now(), keeps_time ? SoundFlow::running : SoundFlow::paused,
               moment_.take + (keeps_time ? 0 : 1), keeps_time ? moment_.from : frame.time};
    sound_->wake();
}

} // namespace roadloom
