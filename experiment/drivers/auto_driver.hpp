// A driver who keeps to the middle of the lane by pure pursuit (Coulter, 1992), and slows for bends and limits.
// It changes lanes only where its own does not lead on.
#pragma once

#include "experiment/drivers/driver_style.hpp"
#include "experiment/drivers/driving_line.hpp"
#include "experiment/drivers/navigator.hpp"
#include "instantiation/frame.hpp"
#include "traffic_gpu/vehicles/driver_intent.hpp"

namespace roadloom {

class AutoDriver {
public:
    /// Takes over in the nearest lane of the first frame that it is given.
    explicit AutoDriver(Navigator navigator, const DriverStyle& style = {})
        : navigator_(std::move(navigator)), style_(style) {}

    /// Call it for every frame. Throws InputError on reaching an area that does not have the turn asked for.
    /// `allowed` is the most acceleration that the traffic and its rules leave it, m/s^2.
    Controls controls(const Frame& frame, double allowed = HUGE_VAL);
    /// It holds until the next call of controls().
    DriverIntent intent() const;

    /// A message has just been shown.
    void hear(const std::string& message, const Frame& frame);
    /// A staged event has just begun.
    void surprise(const Frame& frame) { frozen_until_ = frame.time + style_.reaction_at(frame.step); }
    /// Someone else has driven a step.
    void let_go();
    void revise(const Network& network) { navigator_.revise(network); }

    /// Whether the car stands before a barrier, or for good in the queue to one.
    bool is_at_dead_end() const { return at_dead_end_; }
    std::size_t turns_left() const { return navigator_.turns_left(); }

private:
    void plan(const Frame& frame, const LanePosition& from);
    double progress(Vec2 position);
    Vec2 aim_point(const Frame& frame, double along) const;

    Navigator navigator_;
    DriverStyle style_;
    double frozen_until_ = 0; // s
    std::shared_ptr<const std::vector<LaidPiece>> planned_on_;
    std::vector<SignFace> signs_; // as it last saw them
    double heeds_from_ = 0;       // m of the odometer before which it begins no change for them
    std::vector<Waypoint> line_;
    std::size_t passed_ = 0;         // the waypoint last passed
    std::size_t choices_ = 0;        // made before the line's first waypoint
    double along_ = 0;               // m of the line
    std::optional<double> moved_at_; // s
    bool line_ends_ = false;         // at a barrier
    bool at_dead_end_ = false;
};

} // namespace roadloom
