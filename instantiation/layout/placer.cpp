#include "instantiation/layout/placer.hpp"

namespace roadloom {
namespace {

constexpr double join_gap = 1e-3;  // m
constexpr double join_kink = 1e-4; // rad

double reach_of_objects(const Node& node) {
    double reach = 0;
    if (node.course())
        for (const ObjectSpec& object : node.course()->objects)
            reach = std::max(reach, object.d + object.radius + 100);
    return reach;
}

/// In the node's own frame.
PortPose own_port(const Piece& piece, std::size_t port) {
    if (piece.area()) {
        const Pose& pose = piece.area()->ports[port].pose;
        return {{pose.position.x, pose.position.y, 0}, pose.heading};
    }
    const double s = piece.port_s(port);
    const LinePoint point = piece.road.line->at(s);
    return {{point.position.x, point.position.y, piece.road.elevation.at(s).value},
            port == end_port ? point.heading : point.heading + pi};
}

void put_facing(Piece& piece, std::size_t port, const PortPose& other) {
    const PortPose own = own_port(piece, port);
    const double heading = wrap_angle(other.heading + pi - own.heading);
    const Vec2 origin = other.position.plan() - Placement({}, heading).turn(own.position.plan());
    piece.placement = Placement({origin.x, origin.y, other.position.z - own.position.z}, heading);
    for (std::size_t each = 0; each < piece.node().ports.size(); ++each) {
        const PortPose pose = own_port(piece, each);
        piece.ports.push_back({piece.placement.to_world(pose.position), wrap_angle(pose.heading + heading)});
    }
}

/// A neighbour's slopes at the joint, as the course at `port` counts them.
EndSlopes slopes_of(const Neighbour& neighbour, std::size_t port) {
    if (neighbour.piece->area())
        return {};
    const double s = neighbour.piece->port_s(neighbour.port);
    const double sign = port != neighbour.port ? 1 : -1;
    return {sign * neighbour.piece->road.elevation.at(s).slope, sign * neighbour.piece->road.cross_slope.at(s).value};
}

std::optional<ReliefSection> relief_of(const std::optional<Neighbour>& neighbour, std::size_t port, Side side) {
    if (!neighbour || neighbour->piece->area())
        return std::nullopt;
    const Relief& relief = neighbour->piece->relief[port != neighbour->port ? side : opposite(side)];
    return relief.section(neighbour->piece->port_s(neighbour->port));
}

} // namespace

bool face_each_other(const PortPose& a, const PortPose& b) {
    const double rise = a.position.z - b.position.z;
    const Vec2 gap = a.position.plan() - b.position.plan();
    return dot(gap, gap) + rise * rise <= join_gap * join_gap &&
           std::abs(wrap_angle(a.heading - b.heading - pi)) <= join_kink;
}

bool slopes_agree(const Neighbour& a, const Neighbour& b) {
    const EndSlopes one = slopes_of(a, begin_port);
    const EndSlopes other = slopes_of(b, end_port);
    return norm(Vec2{one.gradient - other.gradient, one.cross_slope - other.cross_slope}) <= join_kink;
}

bool is_level(const Neighbour& end) {
    const EndSlopes slopes = slopes_of(end, begin_port);
    return norm(Vec2{slopes.gradient, slopes.cross_slope}) <= join_kink;
}

double reach_of(const Node& node) {
    const double width = std::max(node.landscape.left.width.high, node.landscape.right.width.high);
    return std::max(reach_of_width(width), reach_of_objects(node));
}

Placer::Placer(std::shared_ptr<const Network> network) : network_(std::move(network)) {
    for (std::size_t index = 0; index < network_->nodes.size(); ++index) {
        const Node& node = network_->nodes[index];
        greatest_reach_ = std::max(greatest_reach_, reach_of(node));
        for (std::size_t port = 0; port < node.ports.size(); ++port) {
            for (const Alternative& alternative : node.ports[port].alternatives) {
                if (node.area())
                    beside_areas_.insert(alternative.to);
                if (network_->nodes[alternative.to.node].area())
                    beside_areas_.insert({index, port});
            }
        }
    }
}

std::shared_ptr<const Piece> Placer::first(PieceId id, Key key) const {
    const std::size_t node = network_->start.node;
    const Area* area = network_->nodes[node].area();
    const std::size_t port = area != nullptr && !area->routes.empty() ? area->routes.front().from_port : begin_port;
    return place({id, {node, port}, key, key}, PortPose{}, std::nullopt, nullptr);
}

std::shared_ptr<const Piece> Placer::after(const Neighbour& before, const PieceOrder& order,
                                           const FacingPort& facing) const {
    return place(order, before.pose(), before, facing);
}

std::shared_ptr<const Piece> Placer::place(const PieceOrder& order, const PortPose& facing_pose,
                                           std::optional<Neighbour> before, const FacingPort& facing) const {
    Piece piece{
        .id = order.id, .network = network_, .node_index = order.entry.node, .key = order.land_key.with("land")};
    const std::size_t entry = order.entry.port;
    if (const Area* area = piece.area()) {
        put_facing(piece, entry, facing_pose);
        piece.centre = piece.placement.origin().plan();
        piece.radius = norm({area->width, area->length}) / 2;
        piece.reach = reach_of(piece.node());
        return std::make_shared<const Piece>(std::move(piece));
    }

    const auto line = course_line(*piece.course(), order.road_key.with("road"));
    Neighbours neighbours;
    neighbours[entry] = before;
    shape_course(piece, line, neighbours);
    put_facing(piece, entry, facing_pose);
    piece.centre = piece.placement.to_world(line->at(line->length() / 2).position);
    piece.radius = line->length() / 2 + piece.half_width();

    const std::size_t far = 1 - entry;
    if (face_each_other(piece.ports[far], piece.ports[entry])) {
        const Piece open = piece; // a ring of one course meets its own beginning
        neighbours[far] = Neighbour{&open, entry};
        shape_course(piece, line, neighbours);
    } else if (facing) {
        neighbours[far] = facing(piece.ports[far], piece.node().ports[far]);
        if (neighbours[far])
            shape_course(piece, line, neighbours);
    }
    return std::make_shared<const Piece>(std::move(piece));
}

void Placer::shape_course(Piece& piece, std::shared_ptr<const ReferenceLine> line, const Neighbours& neighbours) const {
    // A piece never changes, and an area is level. So an end is level already where an area may come later.
    std::array<std::optional<EndSlopes>, 2> slopes;
    for (const std::size_t port : {begin_port, end_port}) {
        if (neighbours[port])
            slopes[port] = slopes_of(*neighbours[port], port);
        else if (beside_areas_.contains({piece.node_index, port}))
            slopes[port] = EndSlopes{};
    }
    piece.road = course_road(*piece.course(), std::move(line), slopes);

    piece.reach = reach_of_objects(piece.node());
    for (const Side side : {Side::left, Side::right}) {
        const LandscapeSpec& spec = piece.node().landscape[side];
        const Key key = piece.key.with(side == Side::left ? "left" : "right");
        piece.relief[side] = Relief(
            spec, piece.road.length(), key.with("relief"),
            {relief_of(neighbours[begin_port], begin_port, side), relief_of(neighbours[end_port], end_port, side)});
        piece.land_use[side] = LandUse(spec, piece.road.length(), key.with("use"));
        piece.reach = std::max(piece.reach, reach_of_width(piece.relief[side].widest()));
    }
}

} // namespace roadloom
