// The running measures that expressions read. docs/driving.md defines them.
#pragma once

#include "experiment/measures/collision_course.hpp"
#include "experiment/measures/lane_keeping.hpp"
#include "experiment/measures/line_crossing.hpp"
#include "experiment/measures/obstacle_ahead.hpp"
#include "experiment/measures/reversals.hpp"
#include "instantiation/frame.hpp"

namespace roadloom {

class Measures {
public:
    /// `rate` in steps per s, `window` in s. Until the first frame only the speed is known, m/s.
    Measures(double rate, double window, double speed);

    /// `by_road` says whether the driver is on the frame's road, or at its side.
    void add(const Frame& frame, bool by_road);
    /// After `add`, for the time to collision with others than the vehicle ahead. It needs the whole frame.
    void look_out(const Frame& frame, bool by_road, Ground& ground, bool is_touching);

    void count_collision(const Collision& collision = {}) {
        ++(collision.is_with_obstacle() ? obstacle_collisions_ : collisions_);
    }
    /// s; infinite where there is none.
    void set_reaction_time(double time) { reaction_time_ = time; }
    /// Likewise.
    void set_accepted_gap(double gap) { accepted_gap_ = gap; }

    double value(Measure measure) const;
    const LaneKeeping& lane_keeping() const { return lane_keeping_; }
    /// Nothing where lane keeping is not measured.
    const std::optional<LaneGeometry>& lane() const { return lane_; }

private:
    double headway() const;
    double time_to_collision() const;

    double rate_;
    double time_ = 0;
    DriverState driver_;
    DriverState before_; // a step ago
    std::optional<LaneGeometry> lane_;
    std::optional<VehicleAhead> ahead_;
    ObstacleLookout lookout_;
    std::optional<ObstacleAhead> obstacle_ahead_;
    CollisionCourse collision_course_;
    double ttc_of_others_ = HUGE_VAL; // s
    double collisions_ = 0;
    double obstacle_collisions_ = 0;
    double reaction_time_ = HUGE_VAL;
    double accepted_gap_ = HUGE_VAL;
    RunningWindow speeds_;
    Reversals reversals_;
    RunningWindow swings_; // 1 at each step with a reversal
    LaneKeeping lane_keeping_;
};

} // namespace roadloom
