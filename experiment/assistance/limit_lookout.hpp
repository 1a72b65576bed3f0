// How far the car is from what its automation cannot pass.
#pragma once

#include "experiment/measures/obstacle_ahead.hpp"

namespace roadloom {

class LimitLookout {
public:
    /// For the next obstacle, or actor that stands, in the car's path.
    LimitLookout() = default;
    /// For a place on whichever piece of that node comes first. `s` is in m.
    LimitLookout(std::string node, std::size_t road, double s) : node_(std::move(node)), road_(road), s_(s) {}

    bool is_for_obstacle() const { return node_.empty(); }
    /// m from the car's front, along its path. Nothing where the limit is not within `reach` m.
    std::optional<double> distance_in(const Frame& frame, bool by_road, double reach);

private:
    std::optional<double> along_to_standing_actor(const Frame& frame) const;
    std::optional<double> along_to_place(const World& world) const;

    std::string node_;
    std::size_t road_ = 0;
    double s_ = 0;
    ObstacleLookout obstacles_;
    PredictedPath path_;
};

} // namespace roadloom
