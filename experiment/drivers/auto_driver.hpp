// A driver who keeps to the middle of the lane by pure pursuit (Coulter, 1992), and slows for bends and limits.
// It changes lanes only where its own does not lead on.
#pragma once

#include "experiment/drivers/driver_style.hpp"
#include "experiment/drivers/driving_line.hpp"
#include "experiment/drivers/lane_choice.hpp"
#include "experiment/drivers/navigator.hpp"
#include "instantiation/frame.hpp"
#include "traffic_gpu/vehicles/driver_intent.hpp"

namespace roadloom {

/// How the car's automation steers, in place of the driver's style.
struct LaneCentring {
    double offset = 0;            ///< m to the left of the lane's middle
    bool keeps_lane = false;      ///< even where it is closed ahead
    std::optional<LaneWish> wish; ///< where it chooses its lane
};

class AutoDriver {
public:
    /// Takes over in the nearest lane of the first frame that it is given.
    explicit AutoDriver(Navigator navigator, const DriverStyle& style = {})
        : navigator_(std::move(navigator)), style_(style) {}

    /// Call it for every frame. Throws InputError on reaching an area that does not have the turn asked for.
    /// `allowed` is the most acceleration that the traffic and its rules leave it, m/s^2.
    Controls controls(const Frame& frame, double allowed = HUGE_VAL, std::optional<LaneCentring> centring = {});
    /// m/s^2: the most that limits and bends allow, at `share` times their speeds. It goes by the last controls().
    double road_acceleration(const DriverState& car, double share = 1) const;
    /// It holds until the next call of controls().
    DriverIntent intent() const;

    /// A message has just been shown.
    void hear(const std::string& message, const Frame& frame);
    /// A staged event has just begun.
    void surprise(const Frame& frame) { frozen_until_ = frame.time + style_.reaction_at(frame.step); }
    /// A sign has just asked for that lane of the driver's course.
    void ask_lane(int lane, const Frame& frame, bool has_task);
    /// Someone else has driven a step.
    void let_go();
    void revise(const Network& network) { navigator_.revise(network); }

    /// Whether the car stands before a barrier, or for good in the queue to one.
    bool is_at_dead_end() const { return at_dead_end_; }
    /// Of its speed, while it looks for a gap in the outer lane.
    double speed_share() const { return centring_ && centring_->wish ? speed_share_ : 1; }
    const DriverStyle& style() const { return style_; }
    std::size_t turns_left() const { return navigator_.turns_left(); }

private:
    void plan(const Frame& frame, const LanePosition& from);
    void choose_lane(const Frame& frame);
    void take_asked_lane(const Frame& frame);
    /// m to the left of the line, while a change that it chose is under way.
    double shift_at(double time) const;
    double progress(Vec2 position);
    bool keeps_lane() const { return centring_ && centring_->keeps_lane; }
    bool is_at_barrier() const { return line_ends_ && along_ > line_.back().along - stopping_gap - 1; }
    Vec2 aim_point(const Frame& frame, double along) const;

    Navigator navigator_;
    DriverStyle style_;
    double frozen_until_ = 0; // s
    std::shared_ptr<const std::vector<LaidPiece>> planned_on_;
    std::vector<SignFace> signs_; // as it last saw them
    double heeds_from_ = 0;       // m of the odometer before which it begins no change for them
    std::vector<Waypoint> line_;
    std::size_t passed_ = 0;  // the waypoint last passed
    std::size_t choices_ = 0; // made before the line's first waypoint
    double along_ = 0;        // m of the line
    double curvature_ = 0;    // 1/m, that it steers
    std::optional<LaneCentring> centring_;
    double shift_ = 0;              // m to the left from which that change began
    double shifted_at_ = -HUGE_VAL; // s
    double shift_time_ = 1;         // s that it takes
    int asked_lane_ = 0;
    double obeys_at_ = HUGE_VAL; // s
    double chooses_at_ = 0;      // s
    double speed_share_ = 1;
    std::optional<double> moved_at_; // s
    bool line_ends_ = false;         // at a barrier
    bool at_dead_end_ = false;
};

} // namespace roadloom
