#include "instantiation/lanes/lanes_ahead.hpp"

#include "base/ranges.hpp"
#include "instantiation/lanes/map_lanes.hpp"
#include "network/maps/routes.hpp"
#include "network/roads/one_way_working.hpp"

#include <limits>
#include <map>
#include <utility>

namespace roadloom {
namespace {

constexpr std::size_t most_legs = 10000;
constexpr double narrowest_at_port = 0.01; // m; a narrower lane opens or ends there

/// A driver at a port.
struct Departure {
    PiecePort port;
    int rank = 1; ///< of their lane among the driving lanes, 1 the innermost
};

const std::vector<Lane>& lanes_on(const Road& road, double s, Side side) {
    return road.section_at(s).lanes[side];
}

int rank_of(const Road& road, double s, int lane_id) {
    const auto is_counted = [&](const Lane& lane) {
        return lane.type == LaneType::driving && std::abs(lane.id) <= std::abs(lane_id);
    };
    return static_cast<int>(
        std::ranges::count_if(lanes_on(road, s, lane_id > 0 ? Side::left : Side::right), is_counted));
}

/// The driving lane of that rank, or else the outermost. 0 where the side has none.
int lane_of_rank(const Road& road, double s, Side side, int rank) {
    int found = 0;
    for (const Lane& lane : lanes_on(road, s, side))
        if (lane.type == LaneType::driving && rank-- > 0)
            found = lane.id;
    return found;
}

LanePosition on_route(const Piece& piece, std::size_t route, std::size_t road, double s) {
    const Road& lane = piece.area()->roads[road];
    return {piece.id, road, lane_of_rank(lane, s, lane.drive_on, 1), s, route};
}

/// The ids of a course's driving lanes at a port, from the innermost. Not those that open or end there.
std::vector<int> lanes_at_port(const Road& road, std::size_t port, Side side) {
    std::vector<int> ids;
    for (const Lane& lane : lanes_on(road, road.s_of(port), side))
        if (lane.type == LaneType::driving && lane.width.at(road.s_of(port)).value > narrowest_at_port)
            ids.push_back(lane.id);
    return ids;
}

std::optional<LanePosition> enter_course(const Piece& piece, std::size_t port, int rank) {
    const std::vector<int> lanes =
        lanes_at_port(piece.road, port, port == begin_port ? piece.road.drive_on : opposite(piece.road.drive_on));
    if (lanes.empty() || rank < 1)
        return std::nullopt;
    return LanePosition{piece.id, 0, lanes[std::min(static_cast<std::size_t>(rank), lanes.size()) - 1],
                        piece.port_s(port)};
}

/// The driving lane at `s` that a leg leads into, or else the nearest. 0 where its direction has none.
int lane_after(const LaneLeg& leg, double s) {
    const Road& road = leg.road();
    const std::optional<int> linked = road.follow(leg.from.lane, leg.from.s, s);
    const double t = road.lane(leg.to_s, leg.from.lane)->t.middle();
    const auto misfit = [&](int lane) {
        const Range own = road.lane(s, lane)->t;
        return std::tuple(lane != linked, own.size() <= narrowest_at_port, std::abs(own.middle() - t));
    };
    int best = 0;
    for (const Lane& lane : lanes_on(road, s, leg.from.lane > 0 ? Side::left : Side::right))
        if (lane.type == LaneType::driving && (best == 0 || misfit(lane.id) < misfit(best)))
            best = lane.id;
    return best;
}

/// Adds a leg for each lane section, until they are `distance` m long.
std::optional<Departure> cross_course(const LaidPiece& laid, LanePosition from, double distance,
                                      std::vector<LaneLeg>& legs) {
    const Piece& piece = *laid.piece;
    const Road& road = piece.road;
    const Range standing = nearest_range(laid.standing, from.s);
    const bool with_s = road.runs_with_s(from.lane);
    const std::size_t port = with_s ? end_port : begin_port;
    const double goal = with_s ? standing.high : standing.low;
    if (const double s = standing.clamp(from.s); s != from.s) {
        const int lane = lane_after({&piece, from, from.s}, s);
        from.lane = lane != 0 ? lane : from.lane;
        from.s = lane != 0 ? s : from.s;
    }
    while (from.lane != 0 && road.section_index(from.s) != road.section_index(goal)) {
        const Range section = road.section_range(road.section_index(from.s));
        const LaneLeg& leg = legs.emplace_back(
            LaneLeg{&piece, from, with_s ? std::max(from.s, just_within(section, goal)) : section.low});
        distance -= leg.length();
        if (distance < -1)
            return std::nullopt;
        from.s = with_s ? section.high : just_within({0, section.low}, section.low);
        from.lane = lane_after(leg, from.s);
    }
    if (from.lane == 0)
        return std::nullopt;
    legs.push_back({&piece, from, goal});
    if (goal != piece.port_s(port))
        return std::nullopt;
    const auto is_counted = [&](int lane) { return std::abs(lane) <= std::abs(from.lane); };
    const auto rank =
        std::ranges::count_if(lanes_at_port(road, port, from.lane > 0 ? Side::left : Side::right), is_counted);
    return Departure{{piece.id, port}, std::max(1, static_cast<int>(rank))};
}

std::optional<LanePosition> enter_map(const Piece& piece, std::size_t port, int rank) {
    const Map& map = *piece.map();
    const auto index = carriageway_from(map, port);
    if (!index)
        return std::nullopt;
    const Carriageway& way = map.carriageways[*index];
    const Road& road = map.roads[way.road];
    const double s = entry_of(map, way);
    return LanePosition{piece.id, way.road,
                        lane_of_rank(road, s, way.with_s ? road.drive_on : opposite(road.drive_on), rank), s, *index};
}

std::optional<LanePosition> enter_area(const LaidPiece& laid, std::size_t port, int rank, const ExitChooser& choose) {
    const Area& area = *laid.piece->area();
    const std::vector<std::size_t> exits = exits_from(area, port);
    if (exits.empty())
        return std::nullopt;
    const std::size_t exit = exits.size() == 1 ? exits.front() : choose(laid, port, exits);
    const auto fit = [&](const AreaRoute& route) {
        return std::tuple(route.from_port != port || route.to_port != exit, std::abs(route.from_lane - rank),
                          -route.to_lane);
    };
    const auto route = std::ranges::min_element(area.routes, {}, fit);
    return on_route(*laid.piece, static_cast<std::size_t>(route - area.routes.begin()), route->roads.front(), 0);
}

/// Adds the legs from a place to the end of its piece, or of its carriageway. Nothing where that is not at a port.
std::optional<Departure> cross_piece(const LaidPiece& laid, const LanePosition& from, double distance,
                                     const ExitChooser& choose, std::vector<LaneLeg>& legs) {
    const Piece& piece = *laid.piece;
    if (const Map* map = piece.map()) {
        cross_carriageway(laid, from, choose, legs);
        const auto port = map->carriageways[from.route].port;
        if (!port)
            return std::nullopt;
        return Departure{{piece.id, *port}, rank_of(legs.back().road(), legs.back().to_s, legs.back().from.lane)};
    }
    if (const Area* area = piece.area()) {
        const AreaRoute& route = area->routes[from.route];
        for (auto road = std::ranges::find(route.roads, from.road); road != route.roads.end(); ++road)
            legs.push_back({&piece, *road == from.road ? from : on_route(piece, from.route, *road, 0),
                            area->roads[*road].length()});
        return Departure{{piece.id, route.to_port}, route.to_lane};
    }
    return cross_course(laid, from, distance, legs);
}

std::optional<LanePosition> nearest_route(const Piece& piece, Pose pose) {
    constexpr double heading_weight = 4; // m of distance that count as much as a radian
    const Area& area = *piece.area();
    const Vec2 local = piece.placement.to_local(pose.position);
    std::vector<bool> tried(area.roads.size());
    std::optional<LanePosition> best;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t route = 0; route < area.routes.size(); ++route) {
        for (const std::size_t road : area.routes[route].roads) {
            if (tried[road])
                continue;
            tried[road] = true;
            const ReferenceLine& line = *area.roads[road].line;
            const Foot foot = line.closest(local);
            const double turn = wrap_angle(line.at(foot.s).heading + piece.placement.heading() - pose.heading);
            if (const double cost = foot.distance + heading_weight * std::abs(turn); cost < least) {
                least = cost;
                best = on_route(piece, route, road, foot.s);
            }
        }
    }
    return best;
}

} // namespace

RoadPoint LaneLeg::point(double s) const {
    const double t =
        road().lane(s, from.lane)->t.middle() + swing_round(road(), piece->model().facts[from.road], from.lane, s);
    RoadPoint found = road_point(*piece, from.road, s, t);
    found.curvature /= 1 - found.curvature * t;
    if (road().runs_with_s(from.lane))
        return found;
    return {found.position, wrap_angle(found.heading + pi), -found.curvature};
}

double cut_off(std::vector<LaneLeg>& legs, std::size_t first, double length) {
    for (std::size_t index = first; index < legs.size(); ++index) {
        if (legs[index].length() >= length) {
            legs[index].to_s = legs[index].s_at(length);
            legs.resize(index + 1);
            return 0;
        }
        length -= legs[index].length();
    }
    return length;
}

LanesAhead lanes_ahead(const World& world, const LanePosition& from, double distance, const ExitChooser& choose) {
    LanesAhead ahead;
    std::optional<LanePosition> next = from;
    std::optional<PiecePort> through;
    while (next && world.find(next->piece) != nullptr) {
        const LaidPiece& laid = *world.find(next->piece);
        const std::size_t first = ahead.legs.size();
        const std::optional<Departure> departure = cross_piece(laid, *next, distance, choose, ahead.legs);
        if (const Area* area = laid.piece->area(); area != nullptr && through)
            ahead.legs[first].follows_choice = exits_from(*area, area->routes[next->route].from_port).size() > 1;
        ahead.legs[first].through = std::exchange(through, std::nullopt);
        distance = cut_off(ahead.legs, first, distance);
        if (distance <= 0 || ahead.legs.size() >= most_legs)
            return ahead;
        if (!departure && laid.piece->map()) {
            next = after_carriageway(ahead.legs.back());
            continue;
        }
        if (!departure || !laid.joins[departure->port.port])
            break;
        through = departure->port;
        const PiecePort entry = *laid.joins[departure->port.port];
        const LaidPiece& entered = *world.find(entry.piece);
        next = entered.piece->area()  ? enter_area(entered, entry.port, departure->rank, choose)
               : entered.piece->map() ? enter_map(*entered.piece, entry.port, departure->rank)
                                      : enter_course(*entered.piece, entry.port, departure->rank);
    }
    ahead.dead_end = true;
    return ahead;
}

LanePosition with_exit(const LaidPiece& area, const LanePosition& at, const ExitChooser& choose) {
    if (area.piece->area() == nullptr)
        return at;
    const std::vector<AreaRoute>& routes = area.piece->area()->routes;
    const std::size_t entry = routes[at.route].from_port;
    std::map<std::size_t, LanePosition> by_exit;
    for (std::size_t index = 0; index < routes.size(); ++index) {
        const AreaRoute& route = routes[index];
        const bool shares_road = std::ranges::count(route.roads, at.road) > 0;
        if (route.from_port == entry &&
            (shares_road ||
             (at.s < 1 && at.road == routes[at.route].roads.front()))) // all lanes of a port start side by side
            by_exit.try_emplace(route.to_port, shares_road ? on_route(*area.piece, index, at.road, at.s)
                                                           : on_route(*area.piece, index, route.roads.front(), 0));
    }
    std::vector<std::size_t> exits;
    exits.reserve(by_exit.size());
    for (const auto& [exit, position] : by_exit)
        exits.push_back(exit);
    return exits.size() > 1 ? by_exit.at(choose(area, entry, exits)) : at;
}

std::optional<LanePosition> nearest_lane(const Piece& piece, const RoadPosition& near, Pose pose) {
    if (piece.area())
        return nearest_route(piece, pose);
    const Road& road = piece.roads()[near.road];
    const bool faces_with_s = std::cos(road_point(piece, near.road, near.s, 0).heading - pose.heading) >= 0;
    const auto misfit = [&](int lane) {
        const Range t = road.lane(near.s, lane)->t;
        return std::tuple(road.runs_with_s(lane) != faces_with_s, t.size() == 0, std::abs(t.middle() - near.t));
    };
    std::optional<LanePosition> best;
    for (const Side side : {Side::left, Side::right}) {
        const std::optional<std::size_t> way =
            piece.map() ? piece.map()->carriageways_from[near.road].at(side == road.drive_on ? begin_port : end_port)
                        : 0;
        for (const Lane& lane : lanes_on(road, near.s, side))
            if (way && lane.type == LaneType::driving && (!best || misfit(lane.id) < misfit(best->lane)))
                best = LanePosition{piece.id, near.road, lane.id, near.s, *way};
    }
    return best;
}

} // namespace roadloom
