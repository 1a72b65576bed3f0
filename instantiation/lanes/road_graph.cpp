#include "instantiation/lanes/road_graph.hpp"

#include <set>

namespace roadloom {
namespace {

constexpr std::size_t most_legs_searched = 20000;
constexpr std::size_t most_answers_kept = 4096;

Pose local_pose(const Road& road, int way, std::size_t end) {
    const LinePoint point = road.line->at(road.s_of(end));
    return {point.position, point.heading + (way > 0 ? 0 : pi)};
}

/// Whether two poses head the same way, side by side and at most `aside` m apart.
bool are_abreast(Pose a, Pose b, double aside) {
    constexpr double most_gap = 0.25; // m
    constexpr double most_kink = 0.3; // rad
    const Vec2 ahead = direction(a.heading);
    const Vec2 between = b.position - a.position;
    return std::abs(dot(ahead, between)) <= most_gap && std::abs(cross(ahead, between)) <= aside &&
           std::abs(wrap_angle(a.heading - b.heading)) <= most_kink;
}

/// An area's roads name no neighbours, so they are found by where they begin.
std::vector<RoadLeg> legs_abreast(const Piece& piece, Pose pose, double aside) {
    std::vector<RoadLeg> legs;
    for (std::size_t road = 0; road < piece.roads().size(); ++road)
        for (const RoadLeg leg : {RoadLeg{piece.id, road, 1}, RoadLeg{piece.id, road, -1}})
            if (are_abreast(pose, local_pose(piece.roads()[road], leg.way, leg.entry()), aside))
                legs.push_back(leg);
    return legs;
}

double reach_aside(const AreaPort& port) {
    return std::max(port.cross_section.width(Side::left), port.cross_section.width(Side::right)) + 1;
}

RoadLeg leg_from(PieceId piece, RoadTip tip) {
    return {piece, tip.road, tip.end == begin_port ? 1 : -1};
}

/// In the world: a disc that holds the ends of an element's roads.
std::pair<Vec2, double> disc_round(const Piece& piece, RoadElement element) {
    if (element.number >= piece.roads().size() && piece.area())
        return {piece.centre, piece.radius};
    std::optional<Vec2> centre;
    double radius = 0;
    for (std::size_t index = 0; index < piece.roads().size(); ++index) {
        if (piece.element_of(index) != element)
            continue;
        const Road& road = piece.roads()[index];
        const Vec2 first = piece.placement.to_world(road.line->at(0).position);
        const Vec2 last = piece.placement.to_world(road.line->at(road.length()).position);
        centre = centre.value_or(0.5 * (first + last));
        radius = std::max({radius, distance(*centre, first), distance(*centre, last)});
    }
    return {centre.value_or(piece.centre), radius};
}

} // namespace

bool carries_traffic(const Road& road, int way, double s) {
    const Side side = way > 0 ? road.drive_on : opposite(road.drive_on);
    return std::ranges::count(road.section_at(s).lanes[side], LaneType::driving, &Lane::type) > 0;
}

void RoadGraph::set_world(const World& world) {
    if (world.pieces == world_.pieces && beyond_.size() <= most_answers_kept)
        return;
    world_ = world;
    beyond_.clear();
    // Within a piece nothing changes.
    std::erase_if(onward_, [&](const auto& known) {
        return known.second.empty() || known.second.front().piece != known.first.piece || !has(known.first.piece) ||
               !piece(known.first.piece).model().is_rigid;
    });
}

Pose RoadGraph::pose_at(RoadLeg leg, std::size_t end) const {
    const Placement& placement = piece(leg.piece).placement;
    const Pose local = local_pose(road(leg), leg.way, end);
    return {placement.to_world(local.position), wrap_angle(local.heading + placement.heading())};
}

const std::vector<RoadLeg>& RoadGraph::onward(RoadLeg leg) {
    const auto known = onward_.find(leg);
    return known != onward_.end() ? known->second : onward_.emplace(leg, find_onward(leg)).first->second;
}

std::vector<RoadLeg> RoadGraph::legs_through(const LaidPiece& from, std::size_t port) const {
    if (port >= from.joins.size() || !from.joins[port] || !has(from.joins[port]->piece))
        return {};
    const Piece& next = piece(from.joins[port]->piece);
    const std::size_t entry = from.joins[port]->port;
    if (!next.area())
        return {leg_from(next.id, next.tip_of(entry))};
    const AreaPort& gate = next.area()->ports[entry];
    return legs_abreast(next, {gate.pose.position, gate.pose.heading + pi}, reach_aside(gate));
}

std::vector<RoadLeg> RoadGraph::find_onward(RoadLeg leg) const {
    constexpr double neighbouring_lanes = 8; // m
    const LaidPiece& here = laid(leg.piece);
    const Piece& own = *here.piece;
    if (const Area* area = own.area()) {
        const Pose end = local_pose(road(leg), leg.way, leg.exit());
        for (std::size_t port = 0; port < area->ports.size(); ++port)
            if (are_abreast(area->ports[port].pose, end, reach_aside(area->ports[port])))
                return legs_through(here, port);
        std::vector<RoadLeg> legs = legs_abreast(own, end, neighbouring_lanes);
        std::erase(legs, leg);
        return legs;
    }
    std::vector<RoadLeg> legs;
    for (const Contact& contact : own.model().facts[leg.road].contacts.at(leg.exit()))
        legs.push_back(leg_from(own.id, contact.other));
    for (std::size_t port = 0; legs.empty() && port < own.ports.size(); ++port)
        if (own.tip_of(port) == RoadTip{leg.road, leg.exit()})
            return legs_through(here, port);
    return legs;
}

const std::vector<LegBeyond>& RoadGraph::beyond(RoadLeg from, RoadElement to, int sense) {
    const std::tuple key(from, to, sense);
    const auto known = beyond_.find(key);
    return known != beyond_.end() ? known->second : beyond_.emplace(key, find_beyond(from, to, sense)).first->second;
}

// A*, which from its first find on keeps within the element.
std::vector<LegBeyond> RoadGraph::find_beyond(RoadLeg from, RoadElement to, int sense) {
    constexpr double longest_way = 10000;   // m
    constexpr double against_traffic = 100; // m: more than the wrong way round a roundabout saves
    constexpr double detour_factor = 3;
    constexpr double detour_margin = 200; // m: less than a way round a block
    const std::pair<Vec2, double> goal = disc_round(piece(to.piece), to);
    const auto least_from = [&](RoadLeg leg) {
        return std::max(0.0, distance(pose_at(leg, leg.exit()).position, goal.first) - goal.second);
    };
    const auto is_goal = [&](RoadLeg leg) { return piece(leg.piece).element_of(leg.road) == to; };
    const double to_middle = distance(pose_at(from, from.exit()).position, goal.first);
    const double limit = std::min(longest_way, detour_factor * to_middle + detour_margin);

    std::vector<LegBeyond> found;
    std::set<RoadLeg> seen{from};
    std::multimap<double, LegBeyond> open;
    const auto go_on = [&](RoadLeg leg, double least, LegBeyond step) {
        const double before = step.penalty;
        for (const RoadLeg next : onward(leg)) {
            const bool is_against =
                is_in_junction(next) && !carries_traffic(road(next), sense * next.way, road(next).s_of(next.entry()));
            step.leg = next;
            step.penalty = before + (is_against ? against_traffic : 0);
            open.emplace(least + step.penalty, step);
        }
    };
    go_on(from, 0, {});
    while (!open.empty() && seen.size() < most_legs_searched) {
        const LegBeyond step = open.extract(open.begin()).mapped();
        if ((!found.empty() && !is_goal(step.leg)) || !seen.insert(step.leg).second)
            continue;
        if (is_goal(step.leg))
            found.push_back(step);
        const Road& along = road(step.leg);
        const double between = step.between + along.length();
        const double least = between + least_from(step.leg);
        if (least > limit && found.empty())
            continue;
        const double turn = step.leg.way * (along.line->at(along.length()).heading - along.line->at(0).heading);
        go_on(step.leg, least, {{}, between, step.turn + (is_in_junction(step.leg) ? 0 : turn), step.penalty});
    }
    return found;
}

std::vector<RoadLeg> RoadGraph::shortest_way(RoadLeg from, const RoadPosition& to) {
    constexpr double wrong_way = 10000; // m that a leg against the traffic counts more
    std::map<RoadLeg, RoadLeg> came_from;
    std::multimap<double, std::pair<RoadLeg, RoadLeg>> open;
    const auto go_on = [&](RoadLeg leg, double cost) {
        for (const RoadLeg next : onward(leg)) {
            const Road& along = road(next);
            const double step = distance(pose_at(leg, leg.exit()).position, pose_at(next, next.entry()).position);
            const double against = carries_traffic(along, next.way, along.s_of(next.entry())) ? 0 : wrong_way;
            open.emplace(cost + step + against, std::pair(next, leg));
        }
    };
    go_on(from, 0);
    while (!open.empty() && came_from.size() < most_legs_searched) {
        const double cost = open.begin()->first;
        const auto [leg, before] = open.extract(open.begin()).mapped();
        if (!came_from.emplace(leg, before).second)
            continue;
        if (leg.holds(to)) {
            std::vector<RoadLeg> way{leg};
            while (came_from.at(way.back()) != from)
                way.push_back(came_from.at(way.back()));
            std::ranges::reverse(way);
            return way;
        }
        go_on(leg, cost + road(leg).length());
    }
    return {};
}

} // namespace roadloom
