#pragma once

#include "service/session/published_state.hpp"

namespace roadloom {

/// Holds the latest input from another thread or computer, and fills the gaps between inputs.
class RemoteDriver {
public:
    /// How long a pose is carried on by its speed, s. Then the car stands.
    static constexpr double longest_guess = 0.1;

    /// Controls hold for `patience` s. Then the car brakes gently, with the wheel as it was.
    explicit RemoteDriver(double patience = 0.5) : patience_(patience) {}

    /// Both throw InputError for numbers that cannot be. A pose must lie in the published state's view; `yaw_rate` is
    /// in rad/s.
    void set_controls(const Controls& controls, Clock::time_point now = Clock::now());
    void set_pose(const PublishedState& published, const CarPose& pose, double yaw_rate, const Controls& controls,
                  Clock::time_point now = Clock::now());

    /// For the step after the published one, which is due `now`. A pose that is too far for one step is reached in
    /// several.
    DriverInput input(const PublishedState& published, Clock::time_point now) const;

private:
    double patience_;
    mutable std::mutex mutex_;
    Controls controls_;
    std::optional<CarPose> pose_;
    double yaw_rate_ = 0;
    std::uint64_t pose_drive_ = 0;
    std::optional<Clock::time_point> heard_;
};

} // namespace roadloom
