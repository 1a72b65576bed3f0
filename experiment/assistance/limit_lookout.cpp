#include "experiment/assistance/limit_lookout.hpp"

namespace roadloom {

std::optional<double> LimitLookout::distance_in(const Frame& frame, bool by_road, double reach) {
    path_.follow(frame, by_road, reach);
    std::optional<double> along;
    if (!is_for_obstacle())
        along = along_to_place(frame.world);
    else if (const std::optional<ObstacleAhead> obstacle = obstacles_.within(reach, frame, by_road))
        along = obstacle->gap + car::length / 2;
    return along ? std::optional(std::max(0.0, path_.way_to(*along) - car::length / 2)) : std::nullopt;
}

std::optional<double> LimitLookout::along_to_place(const World& world) const {
    constexpr double one_level = 2.5; // m of height, beyond which it lies on another road
    std::optional<double> nearest;
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        if (piece.node().name != node_ || road_ >= piece.roads().size() || s_ > piece.roads()[road_].length())
            continue;
        const Vec3 point = road_point(piece, road_, s_, 0).position;
        const Range edges = piece.roads()[road_].edges(s_);
        if (const std::optional<PathPlace> place = path_.place_of(point.plan());
            place && std::abs(place->across) <= edges.size() && std::abs(place->z - point.z) < one_level)
            nearest = std::min(nearest.value_or(HUGE_VAL), std::max(0.0, place->along));
    }
    return nearest;
}

} // namespace roadloom
