#pragma once

#include "tests/promises/violations.hpp"

#include <map>

namespace roadloom::promises {

/// Watches the vehicles of every frame: none comes, goes, jumps or touches another in view.
class VehicleWatcher {
public:
    void look(const Frame& frame);

    const std::vector<std::string>& violations() const { return found_.list(); }
    /// s for which a vehicle in view has stood at most.
    double longest_wait() const { return longest_wait_; }
    double drivers_longest_wait() const { return drivers_longest_wait_; }
    /// m/s^2
    double hardest_braking() const { return hardest_braking_; }

private:
    void compare(const Frame& frame);
    void find_overlaps(const Frame& frame);

    std::optional<Frame> last_;
    std::map<std::uint32_t, double> standing_since_;
    double longest_wait_ = 0;
    double driver_moved_at_ = 0; ///< s
    double drivers_longest_wait_ = 0;
    double hardest_braking_ = 0;
    Violations found_;
};

} // namespace roadloom::promises
