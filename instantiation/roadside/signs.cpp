#include "instantiation/roadside/signs.hpp"

#include "base/ranges.hpp"
#include "network/areas/gate.hpp"

namespace roadloom {
namespace {

constexpr double sign_clearance = 1.1; // m from the asphalt
constexpr double limit_setback = 18;   // m from the port

/// Whether traffic that leaves a node by a port may have had another limit. It goes by the description, as what
/// lies beyond an area may not be final yet. A driver is told nothing of an area's own limit.
bool may_bring_other_limit(const Network& network, PortRef from, double limit) {
    const Node& node = network.nodes[from.node];
    if (const Course* course = node.course())
        return course->speed_limit != limit;
    if (const Map* map = node.map())
        return map->roads[map->ports[from.port].at.road].speed_limit != limit;
    for (std::size_t port = 0; port < node.ports.size(); ++port)
        for (const Alternative& alternative : node.ports[port].alternatives)
            if (const Course* course = network.nodes[alternative.to.node].course();
                port != from.port && (course == nullptr || course->speed_limit != limit))
                return true;
    return false;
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

std::optional<SignPost> limit_post(const World& world, const LaidPiece& course, std::size_t port) {
    const Piece& piece = *course.piece;
    const CrossSection& section = piece.course()->cross_section;
    const Side side = port == begin_port ? piece.road.drive_on : opposite(piece.road.drive_on);
    const double s = std::abs(piece.port_s(port) - std::min(limit_setback, piece.road.length() / 2));
    if (!course.joins[port] || section.driving_lanes(side) == 0 || !meets(course.standing, {s, s}))
        return std::nullopt;
    const Piece& before = *world.find(course.joins[port]->piece)->piece;
    if (!may_bring_other_limit(*before.network, {before.node_index, course.joins[port]->port}, piece.road.speed_limit))
        return std::nullopt;
    const RoadPoint foot = road_point(piece, 0, s, asphalt_edge(section, side) + sign_of(side) * sign_clearance);
    return SignPost{foot.position,
                    foot.heading + (port == begin_port ? 0 : pi),
                    {{SignKind::speed_limit, limit_text(piece.road.speed_limit)}}};
}

SignPost entry_post(const Piece& area, const AreaEntry& entry) {
    const Area& shape = *area.area();
    const Side side = area.network->drive_on;
    const Gate gate{entry.pose, entry.cross_section};
    const Pose foot = gate.entering(asphalt_edge(gate.section, side) + sign_of(side) * sign_clearance);
    SignPost post{area.placement.to_world(at_height(foot.position, 0)), area.placement.heading() + foot.heading, {}};
    if (shape.is_roundabout)
        post.signs = {{SignKind::give_way}, {side == Side::right ? SignKind::anticlockwise : SignKind::clockwise}};
    else if (shape.control == Control::all_way_stop)
        post.signs = {{SignKind::stop}};
    else if (shape.control == Control::right_before_left)
        post.signs = {{SignKind::crossroads}};
    else if (shape.control == Control::priority)
        post.signs = {
            {std::ranges::count(shape.priority_ports, entry.port) > 0 ? SignKind::priority_road : SignKind::give_way}};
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
    for (const LaneSpan& lane : lane_spans(course.piece->course()->cross_section, side))
        arrows.push_back({lane.t});
    bool has_turn = false;
    for (const AreaRoute& route : area->routes) {
        if (route.from_port != join->port || route.from_lane > std::ssize(arrows))
            continue;
        LaneArrow& arrow = arrows[static_cast<std::size_t>(route.from_lane - 1)];
        const double turn = area->turn_of(route);
        (std::abs(turn) < 1 ? arrow.straight : arrow.turns[turn > 0 ? Side::left : Side::right]) = true;
        has_turn = has_turn || std::abs(turn) >= 1;
    }
    return has_turn ? arrows : std::vector<LaneArrow>();
}

} // namespace roadloom
