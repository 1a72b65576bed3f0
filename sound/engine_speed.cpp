#include "sound/engine_speed.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace roadloom {
namespace {

constexpr std::array rpm_per_speed{430.0, 245.0, 165.0, 122.0, 97.0, 80.0}; // in each gear, at 1 m/s
constexpr double idle_rpm = 800;
constexpr double most_rpm = 6500;
constexpr double pull_away_rpm = 2200;  // at full throttle, while the clutch slips
constexpr double gentle_shift = 2400;   // rpm at which it shifts up with no throttle
constexpr double hard_shift = 5600;     // and with all of it
constexpr double downshift_share = 0.7; // of that, in the lower gear, so that it does not hunt

} // namespace

double EngineSpeed::update(double speed, double throttle) {
    const auto rpm_in = [&](std::size_t gear) { return std::abs(speed) * rpm_per_speed[gear]; };
    const double shift_rpm = std::lerp(gentle_shift, hard_shift, throttle * throttle);
    while (gear_ + 1 < rpm_per_speed.size() && rpm_in(gear_) > shift_rpm)
        ++gear_;
    while (gear_ > 0 && (speed < 0 || rpm_in(gear_ - 1) < downshift_share * shift_rpm))
        --gear_;
    return std::clamp(rpm_in(gear_), std::lerp(idle_rpm, pull_away_rpm, throttle), most_rpm);
}

} // namespace roadloom
