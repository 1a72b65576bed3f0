#include "instantiation/lanes/group_fork.hpp"
#include "scenario/model/exits.hpp"

#include <map>

namespace roadloom {

GroupFork group_fork(const World& world, const LaidPiece& laid, std::size_t entry, std::span<const std::size_t> exits) {
    const Piece& first = *laid.piece;
    GroupFork found;
    if (first.node().groups.empty())
        return found;
    found.fork = {.name = first.port_name(entry), .leaves_piece = true};
    const Pose inward{first.ports[entry].position.plan(), first.ports[entry].heading + pi};

    // Dijkstra's search over the ports by which pieces are left.
    std::multimap<double, GroupFork::Way> open;
    std::map<PiecePort, std::size_t> seen; // with the first exit of the shortest way there
    for (const std::size_t exit : exits)
        open.emplace(transit_between(first, entry, exit).length, GroupFork::Way{{first.id, exit}, exit});
    while (!open.empty()) {
        const auto [length, way] = *open.begin();
        open.erase(open.begin());
        if (const auto [known, is_new] = seen.try_emplace(way.goal, way.first_exit); !is_new) {
            found.has_other_way = found.has_other_way || known->second != way.first_exit;
            continue;
        }
        const LaidPiece& last = *world.find(way.goal.piece);
        const Port& port = last.piece->node().ports[way.goal.port];
        const PortPose& pose = last.piece->ports[way.goal.port];
        if (!port.alias.empty()) {
            const double turn = bearing(inward, {pose.position.plan(), pose.heading});
            const bool turns_back = std::abs(wrap_angle(pose.heading - inward.heading)) > 3;
            found.fork.exits.push_back(
                {found.ways.size(), {port.alias.substr(port.alias.find('.') + 1)}, turn, turns_back});
            found.ways.push_back(way);
        } else if (const std::optional<PiecePort> join = last.joins[way.goal.port]; join && port.is_inner) {
            const LaidPiece& next = *world.find(join->piece);
            const std::vector<std::size_t> onward = exits_of(next.piece->node(), join->port);
            for (const std::size_t exit : onward)
                if (next.standing == std::vector{next.piece->extent()})
                    open.emplace(
                        length + transit_between(*next.piece, join->port, exit).length,
                        GroupFork::Way{{join->piece, exit}, way.first_exit, way.forks_again || onward.size() > 1});
        }
    }
    return found;
}

} // namespace roadloom
