// Turns gaze into glances on named areas and on road users.
#pragma once

#include "experiment/events/session_events.hpp"
#include "experiment/tasks/gaze_targets.hpp"

namespace roadloom {

class Glances {
public:
    /// One sample of the gaze's stream, against the frame of the step that it came in. Adds the glances that it ends.
    void add(const Gaze& gaze, const StreamSample& sample, const Frame& frame, std::vector<Glance>& ended);
    /// In each step, after its samples: a tracker that has fallen silent ends a glance too.
    void wait(const Gaze& gaze, double time, std::vector<Glance>& ended);

    /// s for which gaze has been on that area without a break; 0 while it is elsewhere.
    double time_on(const std::string& area) const;

private:
    /// Without their durations.
    std::vector<Glance> glances_along(const Gaze& gaze, Vec3 direction, const Frame& frame);
    void end_all_but(const std::vector<Glance>& going_on, const Gaze& gaze, std::vector<Glance>& ended);

    std::vector<Glance> open_;
    double sampled_at_ = -HUGE_VAL; // s: the time of the latest sample
    double period_ = 0;             // s from one sample to the next
    double known_until_ = 0;        // s: the latest sample with a direction holds until then
    double heard_at_ = 0;           // s: the time of the step that the latest sample came in
    std::vector<GazeTarget> targets_;
    std::optional<std::uint64_t> targets_step_;
};

} // namespace roadloom
