// The drive's time for samples, which must keep their spacing.
#pragma once

#include "service/session/published_state.hpp"

#include <deque>

namespace roadloom {

/// Session::drive_time counts from the last step, so it jitters as steps come late. This goes by the least late step
/// of the last second.
class SampleTimeline {
public:
    /// Call it often, for a drive in real time.
    void follow(const PublishedState& published);
    /// s. Nothing unless the drive is running.
    std::optional<double> time_of(Clock::time_point moment) const;

private:
    struct Reading {
        Clock::time_point stepped_at;
        Clock::time_point zero; ///< of the drive's time, going by that step
    };

    std::uint64_t drive_ = 0;
    std::deque<Reading> readings_; // both times rise
};

} // namespace roadloom
