#include "service/session/published_state.hpp"

#include "base/assert.hpp"

#include <utility>

namespace roadloom {

std::string_view name_of(Phase phase) {
    return std::array{"waiting", "running", "paused", "ended"}[static_cast<std::size_t>(phase)];
}

Frame PublishedState::frame_at(Clock::time_point now) const {
    ROADLOOM_ASSERT(earlier->step <= frame->step);
    const double share = seconds_between(stepped_at, now) * drive->rate;
    return phase == Phase::running && share < 1 ? between(*earlier, *frame, std::max(share, 0.0)) : *frame;
}

Ground& PublishedGround::of(const PublishedState& published) {
    if (std::exchange(drive_, published.drive->number) != published.drive->number)
        ground_.emplace(published.frame->world);
    ground_->set_world(published.frame->world);
    return *ground_;
}

} // namespace roadloom
