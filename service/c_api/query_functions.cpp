#include "instantiation/lanes/queries.hpp"
#include "service/c_api/open_drive.hpp"

#include <fmt/format.h>

using namespace roadloom;
using namespace roadloom::c_api;

namespace {

template <typename Question, typename Answer>
std::span<const Question> checked_batch(const Question* questions, std::size_t count, Answer* answers) {
    if (count > 0 && (questions == nullptr || answers == nullptr))
        throw InputError("an array is NULL");
    return {questions, count};
}

template <typename Answer, typename Ask>
roadloom_status ask_ground(roadloom_drive drive, const roadloom_point* points, std::size_t count, Answer* answers,
                           const Ask& ask) {
    return with_drive(drive, [&](OpenDrive& open) {
        const std::span all = checked_batch(points, count, answers);
        for (const roadloom_point& point : all)
            if (!may_be_asked({point.x, point.y}) || std::isinf(point.z))
                throw InputError(
                    fmt::format("point {} is not finite, or more than {:g} m out", &point - points, furthest_query));
        open.grounds.lend(*open.session.published(), [&](Ground& ground) {
            std::ranges::transform(all, answers, [&](const roadloom_point& point) {
                return ask(ground, Vec2{point.x, point.y}, std::isnan(point.z) ? std::nullopt : std::optional(point.z));
            });
        });
    });
}

/// Where there is no such road or s, the answer is all zeros.
template <typename Answer, typename Ask>
roadloom_status ask_roads(roadloom_drive drive, const roadloom_place* places, std::size_t count, Answer* answers,
                          const Ask& ask) {
    return with_drive(drive, [&](OpenDrive& open) {
        const std::shared_ptr<const PublishedState> published = open.session.published();
        std::ranges::transform(checked_batch(places, count, answers), answers, [&](const roadloom_place& place) {
            const std::optional<RoadCut> cut = RoadCut::of(laid_road(published->frame->world, place.piece, place.road),
                                                           place.s, published->frame->signs);
            return cut ? ask(*cut, place) : Answer{};
        });
    });
}

} // namespace

roadloom_status roadloom_query_ground(roadloom_drive drive, const roadloom_point* points, size_t count,
                                      roadloom_ground* answers) {
    return ask_ground(drive, points, count, answers, [](Ground& ground, Vec2 point, std::optional<double> z) {
        const GroundSample sample = ground_at(ground, point, z);
        return roadloom_ground{sample.z, point_of(sample.normal), static_cast<roadloom_surface>(sample.cover.surface)};
    });
}

roadloom_status roadloom_query_locate(roadloom_drive drive, const roadloom_point* points, size_t count,
                                      roadloom_place* answers) {
    return ask_ground(drive, points, count, answers, [](Ground& ground, Vec2 point, std::optional<double> z) {
        const NearestRoad found = ground.nearest_road(point, z).value_or(NearestRoad{});
        const auto& [piece, road, s, t, h] = found.position;
        return roadloom_place{piece, static_cast<std::uint32_t>(road), found.lane, s, t, h};
    });
}

roadloom_status roadloom_query_point(roadloom_drive drive, const roadloom_place* places, size_t count,
                                     roadloom_road_point* answers) {
    return ask_roads(drive, places, count, answers, [](const RoadCut& cut, const roadloom_place& place) {
        const std::optional<RoadPoint> point = cut.point(place.t);
        return point ? roadloom_road_point{1, point_of(point->position), point->heading, point->curvature}
                     : roadloom_road_point{};
    });
}

roadloom_status roadloom_query_lane(roadloom_drive drive, const roadloom_place* places, size_t count,
                                    roadloom_lane* answers) {
    return ask_roads(drive, places, count, answers, [](const RoadCut& cut, const roadloom_place& place) {
        const std::optional<LaneAnswer> found = cut.lane(place.lane);
        if (!found)
            return roadloom_lane{};
        const auto& [lane, runs_with_s, t_centre, width, speed_limit] = *found;
        return roadloom_lane{1,          lane->type == LaneType::driving ? 1 : 0, runs_with_s ? 1 : 0, t_centre, width,
                             speed_limit};
    });
}

roadloom_status roadloom_find_road(roadloom_drive drive, const char* name, roadloom_place* place) {
    return with_drive(drive, [&](OpenDrive& open) {
        roadloom_place& result = needed(place, "place");
        const std::shared_ptr<const PublishedState> published = open.session.published();
        const RoadNames names(*published->network, published->frame->world, published->frame->driver_road);
        const std::optional<LaidRoad> road = names.find(needed_text(name, "name"), std::nullopt);
        result =
            road ? roadloom_place{road->laid->piece->id, static_cast<std::uint32_t>(road->index)} : roadloom_place{};
    });
}

roadloom_status roadloom_name_road(roadloom_drive drive, const roadloom_place* place, const char** name) {
    return with_drive(drive, [&](OpenDrive& open) {
        const roadloom_place& asked = needed(place, "place");
        needed(name, "name") = handed_out(road_name(open.session.published()->frame->world, asked.piece, asked.road));
    });
}
