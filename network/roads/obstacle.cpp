#include "network/roads/obstacle.hpp"

namespace roadloom {
namespace {

constexpr auto last_obstacle_kind = static_cast<std::size_t>(ObstacleKind::triangle);

/// m: length, width and height, in the order of obstacle_type_names. The vehicles' are those of traffic.
constexpr std::array<Vec3, obstacle_type_names.size()> usual_obstacle_sizes{{{0.4, 0.4, 0.75},
                                                                             {0.7, 0.4, 1.45},
                                                                             {0.6, 2, 1.2},
                                                                             {1.2, 0.8, 0.8},
                                                                             {4.5, 1.8, 1.43},
                                                                             {0.9, 0.7, 0.06},
                                                                             {3.7, 3, 0.08},
                                                                             {0.3, 0.5, 0.46},
                                                                             {5.4, 2, 2.3},
                                                                             {10, 2.5, 3.6}}};

} // namespace

std::size_t Obstacle::type() const {
    return kind == ObstacleKind::vehicle && vehicle != StoppedVehicle::car
               ? last_obstacle_kind + static_cast<std::size_t>(vehicle)
               : static_cast<std::size_t>(kind);
}

double Obstacle::extent_along() const {
    return (length * std::abs(std::cos(heading)) + width * std::abs(std::sin(heading))) / 2;
}

double Obstacle::extent_across() const {
    return (length * std::abs(std::sin(heading)) + width * std::abs(std::cos(heading))) / 2;
}

Obstacle obstacle_of_type(std::size_t type) {
    const Vec3 size = usual_obstacle_sizes.at(type);
    const bool is_kind = type <= last_obstacle_kind;
    return {.kind = is_kind ? static_cast<ObstacleKind>(type) : ObstacleKind::vehicle,
            .length = size.x,
            .width = size.y,
            .height = size.z,
            .vehicle = is_kind ? StoppedVehicle::car : static_cast<StoppedVehicle>(type - last_obstacle_kind)};
}

std::span<const Obstacle> obstacles_within(std::span<const Obstacle> obstacles, Range s) {
    const auto first = std::ranges::lower_bound(obstacles, s.low, {}, &Obstacle::s);
    return {first, std::ranges::upper_bound(first, obstacles.end(), s.high, {}, &Obstacle::s)};
}

std::optional<int> lane_along(const Road& road, double from, int lane_id, double to) {
    const std::size_t last = road.section_index(to);
    const std::size_t end = to > from ? end_port : begin_port;
    const auto has_links = [&](const Lane& lane) { return !lane.links[end].empty(); };
    for (std::size_t index = road.section_index(from);; index = to > from ? index + 1 : index - 1) {
        const LaneSection& section = road.sections[index];
        const Lane* lane = section.find(lane_id);
        if (lane == nullptr || index == last)
            return lane != nullptr ? std::optional(lane_id) : std::nullopt;
        // Where a whole side names no links, its lanes keep their ids.
        if (has_links(*lane))
            lane_id = lane->links[end].front();
        else if (std::ranges::any_of(section.lanes[lane_id > 0 ? Side::left : Side::right], has_links))
            return std::nullopt;
    }
}

Range lane_extent(const Road& road, double s, int lane_id) {
    Range extent = road.section_range(road.section_index(s));
    const auto goes_on_into = [&](std::size_t section) {
        return lane_along(road, s, lane_id, road.section_range(section).middle()).has_value();
    };
    for (std::size_t index = road.section_index(s); index > 0 && goes_on_into(index - 1); --index)
        extent.low = road.section_range(index - 1).low;
    for (std::size_t index = road.section_index(s) + 1; index < road.sections.size() && goes_on_into(index); ++index)
        extent.high = road.section_range(index).high;
    return extent;
}

std::optional<LaneSlice> closed_lane(const Road& road, const LaneClosure& closure, double s) {
    const double entry = road.runs_with_s(closure.lane) ? closure.s.low : just_within(closure.s, closure.s.high);
    const std::optional<int> id = lane_along(road, entry, closure.lane, s);
    return id ? road.lane(s, *id) : std::nullopt;
}

Range tapered(const Road& road, const LaneClosure& closure, double s, Range t) {
    const double before = road.runs_with_s(closure.lane) ? closure.s.low - s : s - closure.s.high;
    if (before <= 0 || closure.taper <= 0)
        return t;
    const double share = std::max(0.0, 1 - before / closure.taper);
    const auto [left, right] = closure.merges_to;
    const double tip = left == right ? t.middle() : left ? t.low : t.high;
    return {std::lerp(tip, t.low, share), std::lerp(tip, t.high, share)};
}

} // namespace roadloom
