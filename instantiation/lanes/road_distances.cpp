#include "instantiation/lanes/road_distances.hpp"

#include <limits>
#include <set>

namespace roadloom {

RoadDistances::RoadDistances(const World& world, const RoadPosition& from) : origin_(from.piece) {
    std::set<std::tuple<double, PieceId, std::size_t>> open; // Dijkstra's search
    const auto add_ports = [&](const Piece& piece, double s, Vec2 place, double so_far) {
        for (std::size_t port = 0; port < piece.ports.size(); ++port)
            open.emplace(so_far + (piece.course() ? std::abs(piece.port_s(port) - s)
                                                  : distance(piece.ports[port].position.plan(), place)),
                         piece.id, port);
    };
    const Piece& first = *world.find(from.piece)->piece;
    add_ports(first, from.s, road_point(first, from.road, from.s, from.t).position.plan(), 0);
    while (!open.empty()) {
        const auto [so_far, id, port] = open.extract(open.begin()).value();
        const std::optional<PiecePort>& join = world.find(id)->joins[port];
        if (!ports_.try_emplace({id, port}, so_far).second || !join)
            continue;
        const Piece& next = *world.find(join->piece)->piece;
        add_ports(next, next.port_s(join->port), next.ports[join->port].position.plan(), so_far);
    }
}

double RoadDistances::to(PiecePort port) const {
    const auto found = ports_.find({port.piece, port.port});
    return found == ports_.end() ? std::numeric_limits<double>::infinity() : found->second;
}

double RoadDistances::to(const Piece& piece) const {
    double least = piece.id == origin_ ? 0 : std::numeric_limits<double>::infinity();
    for (std::size_t port = 0; port < piece.ports.size(); ++port)
        least = std::min(least, to(PiecePort{piece.id, port}));
    return least;
}

} // namespace roadloom
