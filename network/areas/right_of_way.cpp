#include "network/areas/right_of_way.hpp"

namespace roadloom {
namespace {

// All in rad.
constexpr double widest_straight = pi / 4 - 1e-6;
constexpr double clearly_straighter = 5 * pi / 180;
constexpr double same_heading = 1e-6;

Side side_of_traffic(const Area& area) {
    return area.roads.front().drive_on;
}

std::optional<std::size_t> straightest_port(const Area& area, std::size_t port) {
    const auto bend = [&](std::size_t other) { return std::abs(area.turn_between(port, other)); };
    std::size_t best = port;
    for (std::size_t other = 0; other < area.ports.size(); ++other)
        best = bend(other) < bend(best) ? other : best;
    for (std::size_t other = 0; other < area.ports.size(); ++other)
        if (other != best && bend(other) < bend(best) + clearly_straighter)
            return std::nullopt;
    return bend(best) < widest_straight ? std::optional(best) : std::nullopt;
}

/// rad around the middle from one port to another, the way of a roundabout's traffic; a whole turn to itself.
double way_round(const Area& area, std::size_t from, std::size_t to) {
    const double angle = -sign_of(side_of_traffic(area)) *
                         (heading_of(area.ports[to].pose.position) - heading_of(area.ports[from].pose.position));
    return angle > 0 ? angle : angle + 2 * pi;
}

/// The two ends of the priority road face each other, however it bends.
bool face_each_other(const Area& area, std::size_t one, std::size_t other) {
    return std::abs(area.turn_between(one, other)) < widest_straight ||
           (area.control == Control::priority &&
            std::ranges::is_permutation(area.priority_ports, std::array{one, other}));
}

/// Whether a route leaves beyond a port, and so passes before the lanes that lead in there.
bool passes(const Area& area, const AreaRoute& route, std::size_t port) {
    return way_round(area, route.from_port, route.to_port) > way_round(area, route.from_port, port);
}

} // namespace

bool Area::is_square() const {
    return std::ranges::all_of(
        ports, [](const AreaPort& port) { return std::abs(std::remainder(port.pose.heading, pi / 2)) < same_heading; });
}

std::size_t Area::signal_group_at(std::size_t port) const {
    if (is_square())
        return std::abs(direction(ports[port].pose.heading).x) > 0.5 ? 1 : 0;
    const auto first_of_road = [&](std::size_t arm) { return std::min(arm, port_across(*this, arm).value_or(arm)); };
    std::size_t group = 0;
    for (std::size_t before = 0; before < first_of_road(port); ++before)
        group += first_of_road(before) == before ? 1 : 0;
    return group;
}

std::optional<std::size_t> port_across(const Area& area, std::size_t port) {
    const std::optional<std::size_t> other = straightest_port(area, port);
    return other && straightest_port(area, *other) == port ? other : std::nullopt;
}

Turn turn_class(const Area& area, std::size_t from, std::size_t to) {
    const double turn = area.turn_between(from, to);
    if (std::abs(turn) < same_heading || port_across(area, from) == to)
        return Turn::straight;
    if (std::abs(turn) > pi - same_heading)
        return Turn::back;
    // Beside a way straight on that bends, the other exits count from that.
    const std::optional<std::size_t> across = port_across(area, from);
    return turn > (across ? area.turn_between(from, *across) : 0) ? Turn::left : Turn::right;
}

bool routes_conflict(const Area& area, const AreaRoute& one, const AreaRoute& other) {
    if (one.from_port == other.from_port)
        return false;
    if (one.to_port == other.to_port)
        return true;
    // They cross if just one of the other's ends lies on the kerb's side of the first.
    return passes(area, one, other.from_port) != passes(area, one, other.to_port);
}

bool turns_across(const Area& area, const AreaRoute& route, const AreaRoute& other) {
    return face_each_other(area, route.from_port, other.from_port) && passes(area, route, other.from_port) &&
           !passes(area, other, route.from_port);
}

int route_rank(const Area& area, const AreaRoute& route) {
    if (area.control == Control::priority)
        return (std::ranges::count(area.priority_ports, route.from_port) > 0 ? 0 : -2) -
               (route.roads.size() == 1 && route.yields ? 1 : 0);
    if (route.roads.size() == 1)
        return route.yields ? -1 : 0;
    const auto goes_straight = [&](const AreaRoute& other) {
        return other.from_port == route.from_port && turn_class(area, other) == Turn::straight;
    };
    return area.control == Control::none && std::ranges::none_of(area.routes, goes_straight) ? -1 : 0;
}

bool gives_way(const Area& area, const AreaRoute& route, const AreaRoute& other) {
    if (const int lead = route_rank(area, route) - route_rank(area, other); lead != 0)
        return lead < 0;
    if (turns_across(area, route, other) || turns_across(area, other, route))
        return turns_across(area, route, other);
    return area.turn_between(route.from_port, other.from_port) < -clearly_straighter;
}

void mark_yielding(Area& area) {
    const bool heeds_side_roads = area.control == Control::priority || area.control == Control::right_before_left;
    for (AreaRoute& route : area.routes) {
        const auto waits_for = [&](const AreaRoute& other) {
            return routes_conflict(area, route, other) && gives_way(area, route, other) &&
                   (heeds_side_roads || turns_across(area, route, other) ||
                    route_rank(area, route) < route_rank(area, other));
        };
        if (route.roads_before > 0)
            route.yields = route.yields || std::ranges::any_of(area.routes, waits_for);
    }
}

} // namespace roadloom
