#include "experiment/drivers/map_guide.hpp"

#include "network/maps/routes.hpp"

namespace roadloom {
namespace {

constexpr double parting_length = 100; // m after which it shows where a ramp leads

/// Amid the carriageway's driving lanes, `along` m after its entry.
Pose pose_along(const Map& map, const Carriageway& way, double along) {
    const Road& road = map.roads[way.road];
    const double s = way.with_s ? std::min(along, road.length()) : std::max(0.0, road.length() - along);
    Range t{HUGE_VAL, -HUGE_VAL};
    for (const Lane& lane : road.section_at(s).lanes[way.with_s ? road.drive_on : opposite(road.drive_on)])
        if (lane.type == LaneType::driving)
            t = t.including(road.lane(s, lane.id)->t.middle());
    return {road.point(s, t.middle()).plan(), road.line->at(s).heading + (way.with_s ? 0 : pi)};
}

} // namespace

double bearing(Pose from, Pose to) {
    const Vec2 across = to.position - from.position;
    const double sideways = cross(direction(from.heading), across) / std::max(norm(across), 1.0);
    const double turn = wrap_angle(to.heading - from.heading);
    return std::abs(turn) > 3 ? std::copysign(pi, sideways) : turn + sideways / 2;
}

std::vector<Exit> map_exits(const Map& map, std::size_t carriageway) {
    const Carriageway& from = map.carriageways[carriageway];
    std::vector<Exit> exits;
    for (const std::size_t index : from.next) {
        const Carriageway& way = map.carriageways[index];
        const bool connects = map.facts[way.road].junction.has_value();
        Exit& exit = exits.emplace_back(Exit{index, {map.roads[way.road].id}});
        exit.bearing =
            bearing(pose_along(map, from, HUGE_VAL), pose_along(map, way, connects ? HUGE_VAL : parting_length));
        exit.turns_back = std::abs(exit.bearing) > 3;
        if (connects && way.next.size() == 1)
            exit.names.push_back(map.roads[map.carriageways[way.next.front()].road].id);
    }
    return exits;
}

bool meets_another_choice(const Map& map, std::size_t carriageway) {
    for (std::size_t steps = 0; steps < map.carriageways.size() && map.carriageways[carriageway].next.size() == 1;
         ++steps)
        carriageway = map.carriageways[carriageway].next.front();
    return map.carriageways[carriageway].next.size() > 1;
}

std::size_t roaming_exit(const Map& map, std::size_t carriageway, Key key) {
    const std::vector<Exit> exits = map_exits(map, carriageway);
    return std::ranges::min_element(exits, {},
                                    [&](const Exit& exit) {
                                        const Carriageway& way = map.carriageways[exit.index];
                                        return std::tuple(std::isfinite(way.longest_drive), exit.turns_back,
                                                          !meets_another_choice(map, exit.index),
                                                          key.with(exit.index).bits());
                                    })
        ->index;
}

std::optional<std::size_t> MapGuide::exit_towards(const Map& map, std::size_t port,
                                                  std::span<const std::size_t> exits) {
    std::vector<double>& distances = distances_[{&map, port}];
    if (distances.empty())
        distances = distances_to_port(map, port);
    const std::size_t best = *std::ranges::min_element(exits, {}, [&](std::size_t exit) { return distances[exit]; });
    return std::isfinite(distances[best]) ? std::optional(best) : std::nullopt;
}

} // namespace roadloom
