#include "instantiation/layout/placer.hpp"

namespace roadloom {
namespace {

constexpr double join_gap = 1e-3;        // m
constexpr double join_kink = 1e-4;       // rad
constexpr double shortest_with_land = 1; // m, of a map's road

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
    if (piece.map())
        return {piece.map()->ports[port].position, piece.map()->ports[port].heading};
    const double s = piece.port_s(port);
    const LinePoint point = piece.road.line->at(s);
    return {{point.position.x, point.position.y, piece.road.elevation.at(s).value},
            port == end_port ? point.heading : point.heading + pi};
}

void put_at(Piece& piece, const Placement& placement) {
    piece.placement = placement;
    for (std::size_t each = 0; each < piece.node().ports.size(); ++each) {
        const PortPose pose = own_port(piece, each);
        piece.ports.push_back({placement.to_world(pose.position), wrap_angle(pose.heading + placement.heading())});
    }
}

void put_facing(Piece& piece, std::size_t port, const PortPose& other) {
    const PortPose own = own_port(piece, port);
    const double heading = wrap_angle(other.heading + pi - own.heading);
    const Vec2 origin = other.position.plan() - Placement({}, heading).turn(own.position.plan());
    put_at(piece, {at_height(origin, other.position.z - own.position.z), heading});
}

EndSlopes outward_slopes(const Neighbour& end) {
    const auto rigid = end.piece->node().rigid_slopes(end.port);
    return rigid ? *rigid : slopes_at(end.piece->road, end.port);
}

/// A neighbour's outward slopes, as the course at `port` counts them.
EndSlopes along_course(EndSlopes outward, std::size_t port) {
    return port == begin_port ? outward : outward.reversed();
}

std::optional<ReliefSection> relief_of(const std::optional<Neighbour>& neighbour, std::size_t port, Side side) {
    if (!neighbour || neighbour->piece->area())
        return std::nullopt;
    const Piece& piece = *neighbour->piece;
    const RoadTip tip = piece.tip_of(neighbour->port);
    const Relief& relief = piece.lands[tip.road].relief[port != tip.end ? side : opposite(side)];
    return relief.section(piece.roads()[tip.road].s_of(tip.end));
}

Key side_key(const Piece& piece, Side side) {
    return piece.key.with(side == Side::left ? "left" : "right");
}

/// All roads start and end with one height curve, so that the land between them is calm however they are joined.
void shape_map(Piece& piece) {
    const Map& map = *piece.map();
    const Node& node = piece.node();
    const auto& urban_land = std::get<MapNode>(node.shape).urban_land;
    piece.centre = piece.placement.to_world(map.centre);
    piece.radius = map.radius;
    piece.reach = reach_of(node);
    piece.lands.resize(map.roads.size());
    for (const Side side : {Side::left, Side::right}) {
        LandscapeSpec spec = node.landscape[side];
        const ReliefSection ends = Relief(spec, stretch_length, piece.key.with("relief")).section(0);
        spec.width = {ends.width, ends.width};
        for (std::size_t road = 0; road < map.roads.size(); ++road) {
            const double length = map.roads[road].length();
            if (map.facts[road].junction || length < shortest_with_land)
                continue;
            const Key key = side_key(piece, side).with(road);
            spec.type = map.facts[road].is_urban && urban_land ? urban_land : node.landscape[side].type;
            Land& land = piece.lands[road];
            land.relief[side] = Relief(spec, length, piece.key.with("relief"), {ends, ends});
            land.use[side] = LandUse(spec, length, key.with("use"));
            land.edges = map.roads[road].envelope({0, length});
            land.exists = true;
        }
    }
}

} // namespace

bool face_each_other(const PortPose& a, const PortPose& b) {
    const double rise = a.position.z - b.position.z;
    const Vec2 gap = a.position.plan() - b.position.plan();
    return dot(gap, gap) + rise * rise <= join_gap * join_gap &&
           std::abs(wrap_angle(a.heading - b.heading - pi)) <= join_kink;
}

bool slopes_agree(const Neighbour& a, const Neighbour& b) {
    return outward_slopes(a).matches(outward_slopes(b).reversed());
}

bool can_meet(const Neighbour& end, const Node& node, std::size_t port) {
    const auto rigid = node.rigid_slopes(port);
    return !rigid || outward_slopes(end).matches(rigid->reversed());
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
                if (const auto own = node.rigid_slopes(port))
                    beside_rigid_.emplace(alternative.to, *own);
                if (const auto other = network_->nodes[alternative.to.node].rigid_slopes(alternative.to.port))
                    beside_rigid_.emplace(PortRef{index, port}, *other);
            }
        }
    }
}

std::shared_ptr<const Piece> Placer::first(PieceId id, Key key) const {
    const std::size_t node = network_->start.node;
    if (network_->nodes[node].map()) {
        Piece piece{.id = id, .network = network_, .node_index = node, .key = key.with("land")};
        put_at(piece, {});
        shape_map(piece);
        return std::make_shared<const Piece>(std::move(piece));
    }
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
    if (piece.map()) {
        put_facing(piece, entry, facing_pose);
        shape_map(piece);
        return std::make_shared<const Piece>(std::move(piece));
    }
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
    // A piece never changes. So where an area or a map may come later, an end has its slopes already.
    std::array<std::optional<EndSlopes>, 2> slopes;
    for (const std::size_t port : {begin_port, end_port}) {
        if (neighbours[port])
            slopes[port] = along_course(outward_slopes(*neighbours[port]), port);
        else if (const auto rigid = beside_rigid_.find({piece.node_index, port}); rigid != beside_rigid_.end())
            slopes[port] = along_course(rigid->second, port);
    }
    piece.road = course_road(*piece.course(), std::move(line), slopes);

    piece.reach = reach_of_objects(piece.node());
    piece.lands = {{.edges = piece.road.edges(0), .exists = true}};
    Land& land = piece.lands.front();
    for (const Side side : {Side::left, Side::right}) {
        const LandscapeSpec& spec = piece.node().landscape[side];
        const Key key = side_key(piece, side);
        land.relief[side] = Relief(
            spec, piece.road.length(), key.with("relief"),
            {relief_of(neighbours[begin_port], begin_port, side), relief_of(neighbours[end_port], end_port, side)});
        land.use[side] = LandUse(spec, piece.road.length(), key.with("use"));
        piece.reach = std::max(piece.reach, reach_of_width(land.relief[side].widest()));
    }
}

} // namespace roadloom
