#include "service/instruments/lsl_timeline.hpp"

namespace roadloom {
namespace {

constexpr std::chrono::seconds timeline_memory(1); // longer than steps take to catch up

} // namespace

void SampleTimeline::follow(const PublishedState& published) {
    if (std::exchange(drive_, published.drive->number) != published.drive->number || published.phase != Phase::running)
        readings_.clear();
    if (published.phase != Phase::running)
        return;
    const Reading latest{published.stepped_at, published.stepped_at - clock_time(published.frame->time)};
    std::erase_if(readings_, [&](const Reading& each) {
        return each.zero >= latest.zero || each.stepped_at < latest.stepped_at - timeline_memory;
    });
    readings_.push_back(latest);
}

std::optional<double> SampleTimeline::time_of(Clock::time_point moment) const {
    return readings_.empty() ? std::nullopt : std::optional(seconds_between(readings_.front().zero, moment));
}

} // namespace roadloom
