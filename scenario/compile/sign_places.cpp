#include "scenario/compile/sign_places.hpp"

#include "base/text.hpp"
#include "network/areas/gate.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double portal_clearance = 5; // m from a tunnel to what stands over the lanes

/// The route by which the lane next to the post enters.
const AreaRoute* route_by_post(const Area& area, std::size_t port, bool is_across) {
    const AreaRoute* found = nullptr;
    for (const AreaRoute& route : area.routes)
        if (route.from_port == port &&
            (found == nullptr || (is_across ? route.from_lane < found->from_lane : route.from_lane > found->from_lane)))
            found = &route;
    return found;
}

/// An area's roads are single lanes, so the post keeps the place beside that lane which it has at the port.
std::optional<SignPlace> place_in_area(const SignPlaceDescription& description, const Node& node, bool is_across,
                                       double width, Compilation& state) {
    if (!description.port) {
        state.error(description.source,
                    fmt::format("signs: '{}' is an area, so name one of its ports with 'port'", node.name));
        return std::nullopt;
    }
    if (description.towards)
        state.error(description.towards->source,
                    "towards: in an area, a sign faces the traffic that enters by its port");
    const auto index = static_cast<std::size_t>(&node - state.network.nodes.data());
    const auto port = state.port_names.at(index).resolve(*description.port, "port", state.diagnostics);
    const AreaRoute* route = port ? route_by_post(*node.area(), *port, is_across) : nullptr;
    if (port && route == nullptr)
        state.error(description.port->source, fmt::format("port: no traffic enters by {}", node.ports[*port].name));
    if (route == nullptr)
        return std::nullopt;
    const CrossSection section = node.ports[*port].cross_section.reversed();
    const Side side = state.network.drive_on;
    const Road at_port{
        .line = node.area()->roads[route->roads.front()].line, .sections = {lane_section(section)}, .drive_on = side};
    const double lane = lane_spans(section, side).at(static_cast<std::size_t>(route->from_lane - 1)).t;
    const double s = checked_s(description.s, at_port.length(), "the lane that enters there", state);
    return SignPlace{route->roads.front(),
                     {.s = s, .t = post_t(at_port, {.is_across = is_across}, width) - lane, .is_across = is_across}};
}

} // namespace

Road road_for_signs(const Node& node, std::size_t index) {
    const Course* course = node.course();
    return course != nullptr ? course_road(*course, varied_line(node, {}, Key())) : node.model().roads[index];
}

std::optional<SignPlace> place_of_sign(const SignPlaceDescription& description, const Node& node, bool is_across,
                                       double width, Compilation& state) {
    const auto road = description.road ? named_road(node, *description.road, state) : std::optional<std::size_t>(0);
    if (!road)
        return std::nullopt;
    if (node.area() != nullptr)
        return place_in_area(description, node, is_across, width, state);
    if (description.port)
        state.error(description.port->source, fmt::format("port: '{}' is no area; use 's' and 'towards'", node.name));
    if (node.map() != nullptr && !description.road) {
        state.error(description.source, fmt::format("'{}' is a map, so name one of its roads with 'road'", node.name));
        return std::nullopt;
    }
    const double s =
        node.map() != nullptr
            ? checked_s(description.s, node.map()->roads[*road].length(), "road " + description.road->value, state)
            : checked_s(description.s, node.course()->length, in_quotes(node.name), state);
    return SignPlace{
        *road,
        {.s = s, .facing = description.towards ? description.towards->value : Facing::with_s, .is_across = is_across}};
}

void check_room_overhead(const SignPlace& place, const Road& road, const Node& node, const Source& source,
                         Compilation& state) {
    const double s = place.site.s;
    for (const Range tunnel : node.model().facts[place.road].tunnels)
        if (const Range taken = tunnel.widened(portal_clearance); taken.low < s && s < taken.high) {
            const bool goes_before = taken.low >= 0 && (s < taken.middle() || taken.high > road.length());
            state.error(source, fmt::format("s: a tunnel leaves no room over the lanes at {:g} m; the nearest place "
                                            "is at {:g} m",
                                            s, goes_before ? taken.low : taken.high));
        }
    for (const Facing facing : {Facing::with_s, Facing::against_s})
        if ((place.site.facing == facing || place.site.facing == Facing::both) &&
            lanes_under(road, {s, facing}).empty())
            state.error(source, fmt::format("towards: no lane runs towards {} at {:g} m",
                                            facing == Facing::with_s ? "END" : "BEGIN", s));
}

std::shared_ptr<const SignDesign> sign_of_country(const Name& name, std::string_view key, Compilation& state) {
    const Country& country = *state.network.country;
    NameTable names("sign");
    for (const auto& [each, design] : country.signs)
        names.add_keyword(each);
    if (country.signs.empty()) // its file has faults
        names.set_incomplete();
    const auto index = names.resolve(name, key, state.diagnostics);
    auto design = index ? country.sign_named(names.names()[*index]) : nullptr;
    if (!design || !design->parts.empty())
        return design;
    state.error(name.source, fmt::format("{}: the country has no sign '{}'", key, design->name));
    return nullptr;
}

} // namespace roadloom
