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
    const auto last_section = [&](std::size_t end) {
        std::size_t index = road.section_index(s);
        for (int id = lane_id; end == end_port ? index + 1 < road.sections.size() : index > 0;) {
            const std::size_t next = end == end_port ? index + 1 : index - 1;
            const auto beyond = lane_along(road, road.sections[index].start, id, road.sections[next].start);
            if (!beyond)
                break;
            id = *beyond;
            index = next;
        }
        return road.section_range(index);
    };
    return {last_section(begin_port).low, last_section(end_port).high};
}

std::optional<LaneSlice> closed_lane(const Road& road, const LaneClosure& closure, double s) {
    const double entry = road.runs_with_s(closure.lane) ? closure.s.low : just_within(closure.s, closure.s.high);
    const std::optional<int> id = lane_along(road, entry, closure.lane, s);
    return id ? road.lane(s, *id) : std::nullopt;
}

bool is_in_the_way(const Road& road, std::span<const LaneClosure> closures, std::span<const Obstacle> obstacles,
                   const Obstacle& parked) {
    const auto closes_its_strip = [&](const LaneClosure& closure) {
        const Range s = closure.with_taper(road.runs_with_s(closure.lane)).widened(parked.extent_along());
        const auto lane = s.contains(parked.s) ? closed_lane(road, closure, parked.s) : std::nullopt;
        return lane && lane->t.contains(parked.t);
    };
    const auto touches_it = [&](const Obstacle& other) {
        return !other.can_be_driven_over() &&
               std::abs(other.s - parked.s) < other.extent_along() + parked.extent_along() &&
               std::abs(other.t - parked.t) < other.extent_across() + parked.extent_across();
    };
    return std::ranges::any_of(closures, closes_its_strip) ||
           std::ranges::any_of(obstacles_within(obstacles, Range{parked.s, parked.s}.widened(largest_obstacle)),
                               touches_it);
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
