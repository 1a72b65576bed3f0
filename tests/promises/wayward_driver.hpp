#pragma once

#include "experiment/drivers/auto_driver.hpp"

namespace roadloom::promises {

/// Follows the road for a while, then turns round, reverses or drives off across the country, and so on.
class WaywardDriver {
public:
    WaywardDriver(const Network& network, std::uint64_t seed) : network_(network), key_(seed) {}

    Controls controls(const Frame& frame);

private:
    enum class Whim { follow_road, turn_round, reverse, cross_country };

    void change_mind(const Frame& frame);

    const Network& network_;
    Key key_;
    Whim whim_ = Whim::turn_round;
    double until_ = 0;   // s
    double heading_ = 0; // rad
    std::optional<AutoDriver> follower_;
};

} // namespace roadloom::promises
