#include "instantiation/roadside/signs.hpp"

#include "base/ranges.hpp"
#include "network/areas/gate.hpp"
#include "network/areas/right_of_way.hpp"

namespace roadloom {
namespace {

constexpr double limit_setback = 18; // m from the port

/// Whether traffic that leaves a node by a port may have had another limit. It goes by the description, as what
/// lies beyond an area may not be final yet. A driver is told nothing of an area's own limit.
bool may_bring_other_limit(const Network& network, PortRef from, double limit) {
    const Node& node = network.nodes[from.node];
    if (const Course* course = node.course())
        return limit_at_port(*course, from.port,
                             from.port == end_port ? course->drive_on : opposite(course->drive_on)) != limit;
    if (const Map* map = node.map())
        return map->roads[map->ports[from.port].at.road].speed_limit != limit;
    for (std::size_t port = 0; port < node.ports.size(); ++port)
        for (const Alternative& alternative : node.ports[port].alternatives)
            if (const Course* course = network.nodes[alternative.to.node].course();
                port != from.port && (course == nullptr || may_bring_other_limit(network, alternative.to, limit)))
                return true;
    return false;
}

bool has_limit_sign(const Piece& course, Facing facing, Range s) {
    return std::ranges::any_of(course.model().facts.front().signs, [&](const SignSite& site) {
        return (site.facing == facing || site.facing == Facing::both) && s.contains(site.s) &&
               std::ranges::count(site.signs, SignKind::speed_limit, &RoadSign::kind) > 0;
    });
}

bool has_zebra_at(const Area& area, std::size_t port) {
    return std::ranges::any_of(area.crossings, [&](const AreaCrossing& crossing) {
        return crossing.port == port && crossing.is_zebra.value_or(false);
    });
}

} // namespace

double asphalt_edge(const CrossSection& section, Side side) {
    double width = section.width(side);
    const std::vector<Strip>& strips = section.strips[side];
    for (auto strip = strips.rbegin();
         strip != strips.rend() && (strip->type == LaneType::verge || strip->type == LaneType::pavement); ++strip)
        width -= strip->width;
    return sign_of(side) * width;
}

double limit_post_s(const Piece& course, std::size_t port) {
    return std::abs(course.port_s(port) - std::min(limit_setback, course.road.length() / 2));
}

std::optional<SignPost> limit_post(const World& world, const LaidPiece& course, std::size_t port) {
    const Piece& piece = *course.piece;
    const Road& road = piece.road;
    const SignSite site{limit_post_s(piece, port), port == begin_port ? Facing::with_s : Facing::against_s};
    if (!course.joins[port] || lanes_under(road, {site.s, site.facing}).empty() ||
        !meets(course.standing, {site.s, site.s}) ||
        has_limit_sign(piece, site.facing, Range{site.s, site.s}.including(piece.port_s(port))))
        return std::nullopt;
    const double limit = road.speed_limit_on(side_of(road, site.facing), site.s);
    const Piece& before = *world.find(course.joins[port]->piece)->piece;
    if (!may_bring_other_limit(*before.network, {before.node_index, course.joins[port]->port}, limit))
        return std::nullopt;
    const RoadSign sign = piece.network->country->limit_sign(limit);
    const RoadPoint foot = road_point(piece, 0, site.s, post_t(road, site, 0));
    return SignPost{foot.position, foot.heading + (port == begin_port ? 0 : pi), {sign}};
}

SignPost entry_post(const Piece& area, const AreaEntry& entry) {
    const Area& shape = *area.area();
    const Side side = area.network->drive_on;
    const Gate gate{entry.pose, entry.cross_section};
    const Pose foot = gate.entering(asphalt_edge(gate.section, side) + sign_of(side) * sign_clearance);
    SignPost post{area.placement.to_world(shape.point(foot.position)), area.placement.heading() + foot.heading, {}};
    if (shape.is_roundabout)
        post.signs = {{SignKind::give_way}, {side == Side::right ? SignKind::anticlockwise : SignKind::clockwise}};
    else if (shape.control == Control::all_way_stop)
        post.signs = {{SignKind::stop}};
    else if (shape.control == Control::right_before_left)
        post.signs = {{SignKind::crossroads}};
    else if (shape.control == Control::priority)
        post.signs = {
            {std::ranges::count(shape.priority_ports, entry.port) > 0 ? SignKind::priority_road : SignKind::give_way}};
    if (shape.control != Control::signals && !shape.is_roundabout && has_zebra_at(shape, entry.port))
        post.signs.push_back({SignKind::zebra});
    return post;
}

std::vector<SignPost> entry_posts(const Piece& piece) {
    std::vector<SignPost> posts;
    if (const Area* area = piece.area())
        for (const AreaEntry& entry : area->entries)
            if (SignPost post = entry_post(piece, entry); !post.signs.empty())
                posts.push_back(std::move(post));
    return posts;
}

std::vector<LaneArrow> lane_arrows(const World& world, const LaidPiece& course, std::size_t port) {
    const std::optional<PiecePort> join = course.joins[port];
    const Area* area = join ? world.find(join->piece)->piece->area() : nullptr;
    if (area == nullptr || area->is_roundabout)
        return {};
    const Road& road = course.piece->road;
    const Side side = port == end_port ? road.drive_on : opposite(road.drive_on);
    std::vector<LaneArrow> arrows;
    for (const LaneSpan& lane : lane_spans(road.cross_section_at(course.piece->port_s(port)), side))
        arrows.push_back({lane.t});
    bool has_turn = false;
    for (const AreaRoute& route : area->routes) {
        if (route.from_port != join->port || route.from_lane > std::ssize(arrows))
            continue;
        LaneArrow& arrow = arrows[static_cast<std::size_t>(route.from_lane - 1)];
        const Turn turn = turn_class(*area, route);
        const Side towards = turn == Turn::back   ? opposite(road.drive_on)
                             : turn == Turn::left ? Side::left
                                                  : Side::right;
        (turn == Turn::straight ? arrow.straight : arrow.turns[towards]) = true;
        has_turn = has_turn || turn != Turn::straight;
    }
    return has_turn ? arrows : std::vector<LaneArrow>();
}

} // namespace roadloom
