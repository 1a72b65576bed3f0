#include "instantiation/lanes/lane_reading.hpp"

namespace roadloom {

std::optional<LaneReading> read_lane(const Piece& piece, const RoadPosition& at, double heading, SignFaces faces) {
    const Road& road = piece.roads()[at.road];
    const std::optional<LaneSlice> slice = road.lane_at(at.s, at.t);
    if (!slice)
        return std::nullopt;
    const LinePoint centre = road.line->at(at.s);
    const double turn = wrap_angle(heading - centre.heading - piece.placement.heading());
    const double sign = std::abs(turn) <= pi / 2 ? 1 : -1;
    return LaneReading{.lane = slice->lane->id,
                       .offset = sign * (at.t - slice->t.middle()),
                       .width = slice->t.size(),
                       .heading_error = sign > 0 ? turn : wrap_angle(turn + pi),
                       .curvature = sign * centre.curvature,
                       .speed_limit = limit_in_force(piece, at.road, *slice->lane, at.s, faces)};
}

} // namespace roadloom
