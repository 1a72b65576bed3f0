#include "service/cli/player.hpp"

#include "service/cli/console.hpp"

#include <fmt/format.h>

namespace roadloom {

void Player::advance(const PlayerKeys& keys, double elapsed) {
    constexpr double longest_frame = 0.5; // s; the rest of a stall is not played
    if (!is_paused_)
        time_ += speed_ * std::min(elapsed, longest_frame);
    else if (keys.toggles_pause && time_ >= span_.high)
        time_ = span_.low;
    speed_ = std::clamp(std::ldexp(speed_, keys.speed_up), 0.125, 16.0);
    time_ += keys.skip;
    if (keys.steps != 0)
        time_ = (std::round(time_ * rate_) + keys.steps) / rate_;
    time_ = span_.clamp(time_);
    is_paused_ = is_paused_ != keys.toggles_pause || keys.steps != 0 || time_ >= span_.high;
}

std::string Player::caption() const {
    return fmt::format("{}.{:02} of {}{}{}   H: keys", clock_text(time_),
                       static_cast<long long>(time_ * 100 + 1e-4) % 100, clock_text(span_.high),
                       speed_ != 1 ? fmt::format(", speed {}", speed_) : "", is_paused_ ? ", paused" : "");
}

} // namespace roadloom
