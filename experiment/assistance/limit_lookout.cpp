#include "experiment/assistance/limit_lookout.hpp"

namespace roadloom {

std::optional<double> LimitLookout::distance_in(const Frame& frame, bool by_road, double reach) {
    path_.follow(frame, by_road, reach);
    std::optional<double> along;
    if (!is_for_obstacle())
        along = along_to_place(frame.world);
    else if (const std::optional<ObstacleAhead> obstacle = obstacles_.within(reach, frame, by_road))
        along = obstacle->gap + car::length / 2;
    if (const std::optional<double> actor = is_for_obstacle() ? along_to_standing_actor(frame) : std::nullopt)
        along = std::min(along.value_or(HUGE_VAL), *actor);
    return along ? std::optional(std::max(0.0, path_.way_to(*along) - car::length / 2)) : std::nullopt;
}

std::optional<double> LimitLookout::along_to_standing_actor(const Frame& frame) const {
    std::optional<double> nearest;
    for (const ActorView& actor : frame.actors) {
        const Outline box{actor.position.plan(), direction(actor.heading), actor.size.length / 2, actor.size.width / 2};
        const std::optional<PathPlace> place =
            actor.id != 0 && actor.speed == 0 ? path_.place_of(box.centre) : std::nullopt;
        if (place && place->along > 0 && std::abs(place->z - actor.position.z) < one_level &&
            std::abs(place->across) < box.extent(left_of(place->tangent)) + car::width / 2)
            nearest = std::min(nearest.value_or(HUGE_VAL), place->along - box.extent(place->tangent));
    }
    return nearest;
}

std::optional<double> LimitLookout::along_to_place(const World& world) const {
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
