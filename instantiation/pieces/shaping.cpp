#include "instantiation/pieces/shaping.hpp"

namespace roadloom {
namespace {

constexpr double shortest_with_land = 1; // m, of a map's road

double reach_of_objects(const Node& node) {
    double reach = 0;
    if (node.course())
        for (const ObjectSpec& object : node.course()->objects)
            reach = std::max(reach, object.d + object.radius + 100);
    return reach;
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

double reach_of(const Node& node) {
    const double width = std::max(node.landscape.left.width.high, node.landscape.right.width.high);
    return std::max(reach_of_width(width), reach_of_objects(node));
}

void shape_course(Piece& piece, std::shared_ptr<const ReferenceLine> line) {
    const auto& [begin, end] = piece.ends;
    piece.road = course_road(*piece.course(), std::move(line), {begin.slopes, end.slopes});
    piece.reach = reach_of_objects(piece.node());
    piece.lands = {{.edges = piece.road.envelope({0, piece.road.length()}), .exists = true}};
    furnish_lanes(piece);
    Land& land = piece.lands.front();
    for (const Side side : {Side::left, Side::right}) {
        const LandscapeSpec& spec = piece.node().landscape[side];
        const Key key = side_key(piece, side);
        land.relief[side] =
            Relief(spec, piece.road.length(), key.with("relief"), {begin.relief[side], end.relief[side]});
        land.use[side] = LandUse(spec, piece.road.length(), key.with("use"));
        piece.reach = std::max(piece.reach, reach_of_width(land.relief[side].widest()));
    }
}

PortPose own_port(const Piece& piece, std::size_t port) {
    if (piece.area()) {
        const Pose& pose = piece.area()->ports[port].pose;
        return {piece.area()->point(pose.position), pose.heading};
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
    if (piece.map()) {
        shape_map(piece);
    } else if (const Area* area = piece.area()) {
        piece.centre = placement.origin().plan();
        piece.radius = norm({area->width, area->length}) / 2;
        piece.reach = reach_of(piece.node());
    } else {
        piece.centre = placement.to_world(piece.road.line->at(piece.road.length() / 2).position);
        piece.radius = piece.road.length() / 2 + piece.half_width();
    }
}

} // namespace roadloom
