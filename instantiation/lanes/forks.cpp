#include "instantiation/lanes/forks.hpp"

#include "base/assert.hpp"
#include "network/maps/routes.hpp"

#include <fmt/format.h>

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

bool meets_another_choice(const Map& map, std::size_t carriageway) {
    for (std::size_t steps = 0; steps < map.carriageways.size() && map.carriageways[carriageway].next.size() == 1;
         ++steps)
        carriageway = map.carriageways[carriageway].next.front();
    return map.carriageways[carriageway].next.size() > 1;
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
        exit.is_endless = std::isinf(way.longest_drive);
        exit.forks_again = meets_another_choice(map, index);
        if (connects && way.next.size() == 1)
            exit.names.push_back(map.roads[map.carriageways[way.next.front()].road].id);
    }
    return exits;
}

std::vector<Exit> area_exits(const Area& area, std::size_t entry, std::span<const std::size_t> exits) {
    const Pose inward{area.ports[entry].pose.position, area.ports[entry].pose.heading + pi};
    std::vector<Exit> found;
    for (const std::size_t exit : exits)
        found.push_back({exit, {area.ports[exit].name}, bearing(inward, area.ports[exit].pose), exit == entry});
    return found;
}

} // namespace

double bearing(Pose from, Pose to) {
    const Vec2 across = to.position - from.position;
    const double sideways = cross(direction(from.heading), across) / std::max(norm(across), 1.0);
    const double turn = wrap_angle(to.heading - from.heading);
    return std::abs(turn) > 3 ? std::copysign(pi, sideways) : turn + sideways / 2;
}

Fork fork_at(const Piece& piece, std::size_t entry, std::span<const std::size_t> exits) {
    if (const Map* map = piece.map())
        return {fmt::format("road {} of '{}'", map->roads[map->carriageways[entry].road].id, piece.node().name),
                map_exits(*map, entry)};
    return {piece.port_name(entry), area_exits(*piece.area(), entry, exits), true};
}

double turn_towards(const Piece& piece, std::size_t entry, std::size_t exit) {
    const Map* map = piece.map();
    if (map == nullptr)
        return wrap_angle(piece.ports[exit].heading - piece.ports[entry].heading - pi);
    const Road& road = map->roads[map->carriageways[exit].road];
    return wrap_angle(road.line->at(road.length()).heading - road.line->at(0).heading);
}

std::size_t straightest_exit(const LaidPiece& laid, std::size_t entry, std::span<const std::size_t> exits) {
    return std::ranges::min(exits, {},
                            [&](std::size_t exit) { return std::abs(turn_towards(*laid.piece, entry, exit)); });
}

const Exit* PortRoutes::exit_towards(const Piece& piece, std::size_t port, const Fork& fork) {
    ROADLOOM_ASSERT(!fork.leaves_piece && !fork.exits.empty());
    std::vector<double>& distances = distances_[{piece.map(), port}];
    if (distances.empty())
        distances = distances_to_port(*piece.map(), port);
    const Exit& best =
        *std::ranges::min_element(fork.exits, {}, [&](const Exit& exit) { return distances[exit.index]; });
    return std::isfinite(distances[best.index]) ? &best : nullptr;
}

} // namespace roadloom
