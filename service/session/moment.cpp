#include "service/session/moment.hpp"

#include <utility>

namespace roadloom {

std::string_view name_of(Phase phase) {
    return std::array{"waiting", "running", "paused", "ended"}[static_cast<std::size_t>(phase)];
}

Frame Moment::frame_at(Clock::time_point now) const {
    const double share = seconds_between(stepped_at, now) * drive->rate;
    return phase == Phase::running && share < 1 ? between(*earlier, *frame, std::max(share, 0.0)) : *frame;
}

Ground& MomentGround::of(const Moment& moment) {
    if (std::exchange(drive_, moment.drive->number) != moment.drive->number)
        ground_.emplace(moment.frame->world);
    ground_->set_world(moment.frame->world);
    return *ground_;
}

} // namespace roadloom
