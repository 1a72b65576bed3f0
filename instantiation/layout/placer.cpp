#include "instantiation/layout/placer.hpp"

#include "instantiation/pieces/shaping.hpp"

namespace roadloom {
namespace {

constexpr double join_gap = 1e-3;  // m; less keeps loops from closing, and more shows as a seam
constexpr double join_kink = 1e-4; // rad, likewise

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

Placer::Placer(std::shared_ptr<const Network> network) : network_(std::move(network)) {
    for (std::size_t index = 0; index < network_->nodes.size(); ++index) {
        const Node& node = network_->nodes[index];
        if (node.group() != nullptr)
            continue;
        greatest_reach_ = std::max(greatest_reach_, reach_of(node));
        // What may follow an end counts before what leads to it, as that shapes the end when it is laid.
        for (std::size_t port = 0; port < node.ports.size(); ++port) {
            for (const Alternative& alternative : node.ports[port].alternatives) {
                if (const auto own = node.rigid_slopes(port))
                    beside_rigid_.emplace(alternative.to, *own);
                if (const auto other = network_->nodes[alternative.to.node].rigid_slopes(alternative.to.port))
                    beside_rigid_.insert_or_assign(PortRef{index, port}, *other);
            }
        }
    }
}

Piece Placer::unplaced(const PieceOrder& order) const {
    return {.id = order.id,
            .network = network_,
            .node_index = order.entry.node,
            .key = order.land_key.with("land"),
            .readings = order.readings,
            .trial = order.trial};
}

std::shared_ptr<const Piece> Placer::first(PieceOrder order) const {
    const Node& node = network_->nodes[order.entry.node];
    if (node.map()) {
        Piece piece = unplaced(order);
        put_at(piece, {});
        return std::make_shared<const Piece>(std::move(piece));
    }
    const Area* area = node.area();
    order.entry.port = area != nullptr && !area->routes.empty() ? area->routes.front().from_port : begin_port;
    return place(order, PortPose{}, std::nullopt, nullptr);
}

std::shared_ptr<const Piece> Placer::after(const Neighbour& before, const PieceOrder& order,
                                           const FacingPort& facing) const {
    return place(order, before.pose(), before, facing);
}

std::shared_ptr<const Piece> Placer::place(const PieceOrder& order, const PortPose& facing_pose,
                                           std::optional<Neighbour> before, const FacingPort& facing) const {
    Piece piece = unplaced(order);
    const std::size_t entry = order.entry.port;
    if (!piece.course()) {
        put_facing(piece, entry, facing_pose);
        return std::make_shared<const Piece>(std::move(piece));
    }

    const auto line = varied_line(piece.node(), piece.readings, order.road_key.with("road"));
    Neighbours neighbours;
    neighbours[entry] = before;
    meet_neighbours(piece, line, neighbours);
    put_facing(piece, entry, facing_pose);

    const std::size_t far = 1 - entry;
    if (face_each_other(piece.ports[far], piece.ports[entry])) {
        const Piece open = piece; // a ring of one course meets its own beginning
        neighbours[far] = Neighbour{&open, entry};
        meet_neighbours(piece, line, neighbours);
    } else if (facing) {
        neighbours[far] = facing(piece.ports[far], piece.node().ports[far]);
        if (neighbours[far])
            meet_neighbours(piece, line, neighbours);
    }
    return std::make_shared<const Piece>(std::move(piece));
}

void Placer::meet_neighbours(Piece& piece, std::shared_ptr<const ReferenceLine> line,
                             const Neighbours& neighbours) const {
    // A piece never changes. So where an area or a map may come later, an end has its slopes already.
    for (const std::size_t port : {begin_port, end_port}) {
        CourseEnd& end = piece.ends[port];
        if (neighbours[port])
            end.slopes = along_course(outward_slopes(*neighbours[port]), port);
        else if (const auto rigid = beside_rigid_.find({piece.node_index, port}); rigid != beside_rigid_.end())
            end.slopes = along_course(rigid->second, port);
        for (const Side side : {Side::left, Side::right})
            end.relief[side] = relief_of(neighbours[port], port, side);
    }
    shape_course(piece, std::move(line));
}

} // namespace roadloom
