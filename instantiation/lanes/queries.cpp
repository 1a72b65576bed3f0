#include "instantiation/lanes/queries.hpp"

#include <utility>

namespace roadloom {

std::optional<RoadCut> RoadCut::of(const std::optional<LaidRoad>& road, double s, SignFaces faces) {
    const std::optional<double> within = road ? road->standing_at(s) : std::nullopt;
    return within ? std::optional(RoadCut(*road, *within, faces)) : std::nullopt;
}

std::optional<RoadPoint> RoadCut::point(double t) const {
    if (!may_be_asked({0, t}))
        return std::nullopt;
    return road_point(*road_.laid->piece, road_.index, s_, t);
}

std::optional<LaneAnswer> RoadCut::lane(long long id) const {
    const Road& road = road_.road();
    const std::optional<LaneSlice> slice = std::in_range<int>(id) ? road.lane(s_, static_cast<int>(id)) : std::nullopt;
    if (!slice)
        return std::nullopt;
    return LaneAnswer{slice->lane, road.runs_with_s(static_cast<int>(id)), slice->t.middle(), slice->t.size(),
                      limit_in_force(*road_.laid->piece, road_.index, *slice->lane, s_, faces_)};
}

} // namespace roadloom
