#pragma once

#include "osg_viewer/viewer.hpp"

namespace roadloom {

/// Where a replay stands, as its keys and the clock move it.
class Player {
public:
    /// `span` in s of the run, `rate` in steps per s.
    Player(Range span, double rate) : span_(span), rate_(rate), time_(span.low) {}

    /// It pauses at the end, and playing on from there starts anew.
    void advance(const PlayerKeys& keys, double elapsed);

    double time() const { return time_; }
    std::string caption() const;

private:
    Range span_;
    double rate_;
    double time_;
    double speed_ = 1;
    bool is_paused_ = false;
};

} // namespace roadloom
