#include "traffic_gpu/pedestrians/crossing.hpp"

namespace roadloom::traffic {
namespace {

// All in s.
constexpr double accepted_gap = 6;    // at a plain crossing
constexpr double drivers_gap = 8;     // for the driver, at any
constexpr double kerb_patience = 20;  // after which vehicles are asked to yield at a plain crossing too
constexpr double longest_asking = 12; // so that a vehicle that stands on the crossing gets off it
constexpr double opening_time = 4;
constexpr double clearing_time = 1.4; // for the body of the last one, which trails its cell
constexpr double vehicles_turn = 10;
constexpr double least_red = 22; // so that people start early in their phase, and vehicles can turn after them

} // namespace

const CrossedLanes& Crossing::lanes(const LaneNetwork& network) {
    if (!lanes_ || !lanes_->is_current(network))
        lanes_.emplace(network, strip_);
    return *lanes_;
}

/// Beyond the view, the vehicles are not known.
bool Crossing::may_start(const Frame& frame, const LaneNetwork& network) {
    if (frame.sight().beyond_range(strip_.outline.centre) > 0)
        return false;
    if (light_)
        return !has_red(frame) && !lanes(network).is_reserved(network);
    const double needed = std::max(least_red, 2 * strip_.outline.half_length + opening_time);
    return lanes(network).has_red(frame, needed) && !lanes(network).is_reserved(network);
}

bool Crossing::has_green(const Frame& frame) const {
    return light_ && frame.signals.of(*light_).green;
}

/// Where its lights are dark, it is a marked crossing like any other.
bool Crossing::has_red(const Frame& frame) const {
    return light_ && frame.signals.of(*light_).red;
}

bool Crossing::fears(const DriverState& driver) const {
    const Vec2 forward = direction(driver.heading);
    const Patch body{outline_of(driver), driver.position.z};
    const Vec2 towards = strip_.outline.centre - driver.position.plan();
    const double closing = driver.speed * dot(forward, towards) / std::max(norm(towards), 1.0);
    return body.meets(strip_) ||
           (closing > 0.3 && strip_.outline.distance_to(driver.position.plan()) < car::length + drivers_gap * closing);
}

bool Crossing::can_put_off(CrossingDemand demand, const Frame& frame) const {
    constexpr double far_off = 200; // m
    return demand.waits && !lanes_ &&
           Range{far_off, frame.sight().range()}.contains(
               distance(strip_.outline.centre, frame.driver.position.plan()));
}

bool Crossing::tick(CrossingDemand demand, const Frame& frame, const LaneNetwork& network,
                    std::span<const VehiclePose> poses) {
    const double now = frame.time;
    const Phase before = phase_;
    const bool has_lost_lanes = phase_ != Phase::idle && !lanes_->is_current(network);
    const auto begin = [&](Phase phase, double lasts) {
        phase_ = phase;
        until_ = now + lasts;
    };
    const auto is_clear = [&](double gap) {
        return !fears(frame.driver) && lanes(network).is_clear(poses, frame.driver.position, gap);
    };
    if (!demand.waits)
        waiting_since_ = now;
    switch (phase_) {
    case Phase::idle:
        if (!demand.waits || (now < until_ && !has_green(frame)) || !may_start(frame, network))
            break;
        if (is_marked_ || lanes(network).has_signals() || now > waiting_since_ + kerb_patience)
            begin(Phase::asking, longest_asking);
        else if (is_clear(accepted_gap))
            begin(Phase::open, opening_time);
        break;
    case Phase::asking:
        if (!demand.waits || now > until_ || !may_start(frame, network))
            begin(Phase::idle, vehicles_turn);
        else if (is_clear(0))
            begin(Phase::open, opening_time);
        break;
    case Phase::open:
        if (now > until_ || has_red(frame))
            begin(Phase::clearing, clearing_time);
        break;
    case Phase::clearing:
        if (demand.waits && has_green(frame) && !fears(frame.driver))
            begin(Phase::open, opening_time);
        else if (demand.crosses)
            until_ = now + clearing_time;
        else if (now > until_)
            begin(Phase::idle, vehicles_turn);
    }
    return phase_ != before || has_lost_lanes;
}

LaneGuidance Crossing::holds(const LaneNetwork& network) {
    LaneGuidance guidance;
    if (phase_ != Phase::idle)
        lanes(network).hold(phase_ == Phase::asking ? Hold::Kind::asked : Hold::Kind::firm, guidance);
    return guidance;
}

Access Crossing::access() const {
    return phase_ == Phase::open ? Access::open : phase_ == Phase::clearing ? Access::clearing : Access::closed;
}

} // namespace roadloom::traffic
