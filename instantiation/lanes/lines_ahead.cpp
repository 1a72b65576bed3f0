#include "instantiation/lanes/lines_ahead.hpp"

#include "instantiation/lanes/forks.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"
#include "network/maps/map_rules.hpp"

#include <set>
#include <utility>

namespace roadloom {
namespace {

constexpr int most_pieces_to_wanted = 20;

std::size_t group_of_route(const Area& area, const AreaRoute& route) {
    return route.signal_group.value_or(area.signal_group_at(route.from_port));
}

/// How many pieces lie between an exit and the first of a wanted node.
int pieces_to_wanted(const World& world, PiecePort exit, std::span<const std::string> wanted) {
    std::set<PieceId> seen{exit.piece};
    std::vector<PiecePort> exits{exit};
    for (int count = 0; count < most_pieces_to_wanted; ++count)
        for (const PiecePort from : std::exchange(exits, {})) {
            const std::optional<PiecePort> entry = world.find(from.piece)->joins[from.port];
            if (!entry || !seen.insert(entry->piece).second)
                continue;
            const LaidPiece& laid = *world.find(entry->piece);
            if (std::ranges::count(wanted, laid.piece->node().name) > 0)
                return count;
            for (std::size_t port = 0; port < laid.joins.size(); ++port)
                exits.push_back({entry->piece, port});
        }
    return most_pieces_to_wanted;
}

/// m along the lane's middle from a leg's start to an s. In a bend that is not the difference in s.
double lane_length_to(const LaneLeg& leg, double s) {
    const Road& road = leg.road();
    const std::optional<LaneSlice> lane = road.lane(leg.from.s, leg.from.lane);
    const double turn = wrap_angle(road.line->at(s).heading - road.line->at(leg.from.s).heading);
    return std::abs(s - leg.from.s - (lane ? lane->t.middle() : 0) * turn);
}

/// `before` is the leg that leads to it, if any. Distances count from the leg's start.
void add_map_line(const LaneLeg& leg, const LaneLeg* before, std::vector<LineAhead>& lines) {
    const Piece& piece = *leg.piece;
    const Carriageway& way = piece.map()->carriageways[leg.from.route];
    GraphLane lane;
    if (!piece.is_in_junction(way.road)) {
        read_lone_light(*piece.map(), way, Range{leg.from.s, leg.from.s}.including(leg.to_s), lane);
        if (lane.light && *lane.signed_line > 0)
            lines.push_back({piece.id,
                             *lane.light,
                             {way.road, std::round(leg.s_at(*lane.signed_line))},
                             lane_length_to(leg, leg.s_at(*lane.signed_line))});
    } else if (before != nullptr && before->piece == &piece && !piece.is_in_junction(before->from.road)) {
        read_junction_signs(*piece.map(), way, lane);
        if (lane.light)
            lines.push_back({piece.id, *lane.light, {before->from.road, before->to_s}, 0});
    }
}

void add_lines_of(const LaneLeg& leg, const LaneLeg* before, std::vector<LineAhead>& lines) {
    const Piece& piece = *leg.piece;
    if (piece.map() != nullptr)
        return add_map_line(leg, before, lines);
    if (const Area* area = piece.area()) {
        if (const AreaRoute& route = area->routes[leg.from.route];
            before != nullptr && leg.from.road == route.entry_road())
            lines.push_back({piece.id, group_of_route(*area, route), {route.from_port, 0}, 0});
        return;
    }
    const Facing other_way = leg.road().runs_with_s(leg.from.lane) ? Facing::against_s : Facing::with_s;
    for (const StopLine& line : piece.model().facts.front().stop_lines)
        if (line.facing != other_way && !(before != nullptr && before->piece == &piece && line.s == before->to_s) &&
            Range{leg.from.s, leg.from.s}.including(leg.to_s).contains(line.s))
            lines.push_back({piece.id, line.group, {0, line.s}, lane_length_to(leg, line.s)});
}

} // namespace

LinesAhead lines_ahead(const World& world, const RoadPosition& near, Pose pose, double distance,
                       std::span<const std::string> wanted) {
    const LaidPiece& own = *world.find(near.piece);
    const std::optional<LanePosition> lane = nearest_lane(*own.piece, near, pose);
    if (!lane)
        return {};
    const auto choose = [&](const LaidPiece& laid, std::size_t entry, std::span<const std::size_t> exits) {
        const std::size_t straight = straightest_exit(laid, entry, exits);
        if (wanted.empty() || laid.piece->area() == nullptr || std::ranges::count(wanted, laid.piece->node().name) > 0)
            return straight;
        return std::ranges::min(exits, {}, [&](std::size_t exit) {
            return std::pair(pieces_to_wanted(world, {laid.piece->id, exit}, wanted), exit != straight);
        });
    };
    LinesAhead ahead;
    double along = 0;
    const LaneLeg* before = nullptr;
    const LanesAhead lanes = lanes_ahead(world, with_exit(own, *lane, choose), distance, choose);
    for (const LaneLeg& leg : lanes.legs) {
        if (before == nullptr || before->piece != leg.piece)
            ahead.pieces.push_back(leg.piece->id);
        const std::size_t known = ahead.lines.size();
        if (!leg.piece->model().signal_groups.empty())
            add_lines_of(leg, before, ahead.lines);
        for (LineAhead& line : std::span(ahead.lines).subspan(known))
            line.distance += along;
        along += lane_length_to(leg, leg.to_s);
        before = &leg;
    }
    std::ranges::stable_sort(ahead.lines, {}, &LineAhead::distance);
    return ahead;
}

std::size_t group_taken(const Piece& piece, const LineAhead& line, Vec2 position) {
    const Area* area = piece.area();
    if (area == nullptr)
        return line.group;
    const auto misfit = [&](const AreaRoute& route) {
        return route.from_port != line.place.first
                   ? HUGE_VAL
                   : area->roads[route.entry_road()].line->closest(piece.placement.to_local(position)).distance;
    };
    return group_of_route(*area, *std::ranges::min_element(area->routes, {}, misfit));
}

} // namespace roadloom
