#include "experiment/measures/obstacle_ahead.hpp"

namespace roadloom {

std::optional<ObstacleAhead> ObstacleLookout::ahead(const Frame& frame, bool by_road) {
    constexpr double furthest = 500; // m, as for the vehicle ahead
    return within(std::min(furthest, frame.visibility), frame, by_road);
}

std::optional<ObstacleAhead> ObstacleLookout::within(double reach, const Frame& frame, bool by_road) {
    const std::vector<PlacedObstacle>& near = near_.around(frame.world, frame.driver.position.plan(), reach);
    if (near.empty())
        return std::nullopt;
    path_.follow(frame, by_road, reach);
    std::optional<ObstacleAhead> nearest;
    for (const PlacedObstacle& obstacle : near) {
        const Outline outline = obstacle.outline();
        const std::optional<PathPlace> place =
            obstacle.thing->can_be_driven_over() ? std::nullopt : path_.place_of(outline.centre);
        if (!place || place->along < 0 || place->along > reach ||
            std::abs(place->z - obstacle.position.z) >= one_level ||
            std::abs(place->across) >= outline.extent(left_of(place->tangent)) + car::width / 2)
            continue;
        const double half_length = outline.extent(place->tangent);
        const double gap = place->along - half_length - car::length / 2;
        // One that has reached the car's side without touching it is going by.
        if ((gap > 0 || overlap(outline, outline_of(frame.driver))) && (!nearest || gap < nearest->gap))
            nearest = {std::max(0.0, gap), 2 * half_length};
    }
    return nearest;
}

} // namespace roadloom
