// Turns gaze into glances on named areas and on road users.
#pragma once

#include "experiment/events/session_events.hpp"
#include "instantiation/frame.hpp"

namespace roadloom {

class Glances {
public:
    /// One sample of the gaze's stream, against the frame of the step that it came in. Adds the glances that it ends.
    void add(const Gaze& gaze, const StreamSample& sample, const Frame& frame, std::vector<Glance>& ended);
    /// In each step, after its samples: a tracker that has fallen silent ends a glance too.
    void wait(const Gaze& gaze, double time, std::vector<Glance>& ended);

    /// s for which gaze has been on that area without a break; 0 while it is elsewhere.
    double time_on(const std::string& area) const;
};

} // namespace roadloom
