#include "traffic_gpu/staging/venue.hpp"

#include "traffic_gpu/lanes/overlaps.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double run_out = 300;        // m of its own way beyond the spot
constexpr double longest_run_up = 3e4; // m; the lanes end sooner
constexpr double crossing_step = 0.5;  // m between the points that are compared
constexpr double daring = 1.25;        // times the speed that others take a turn at

/// m along a course's lane to the course's s, which may lie beyond the lane.
double lane_s_of(const LaneNetwork& network, Index lane, double s) {
    const auto [from, to] = network.note(lane).course_s;
    const double share = (s - from) / (to - from);
    const double within = std::clamp(share, 0.0, 1.0);
    return within * network.lanes()[lane].length + (share - within) * std::abs(to - from);
}

void meet_oncoming(const LaneNetwork& network, Index drivers_lane, const ActorSettings& settings, Venue& venue) {
    const LaneNote& drivers = network.note(drivers_lane);
    for (Index index = 0; index < network.lanes().size(); ++index) {
        const FlatLane& lane = network.lanes()[index];
        const LaneNote& note = network.note(index);
        if (note.piece != drivers.piece || note.course_s != std::array{drivers.course_s[1], drivers.course_s[0]} ||
            lane.is_turning_place || lane.beside[inward] != none)
            continue;
        const double s = lane_s_of(network, index, settings.at);
        if (!Range{0, lane.length}.widened(0.01).contains(s))
            return; // the spot has no lanes yet
        venue.own_way = LaneChain(network, index, -s);
        venue.speed = settings.speed > 0 ? settings.speed : lane.speed;
        return;
    }
}

/// Continues a chain inside its area until it leaves by the port. Returns whether it can.
bool lead_to_port(const LaneNetwork& network, LaneChain& chain, std::size_t port) {
    const Index last = chain.links().back().lane;
    if (const auto exit = network.note(last).exit_port)
        return *exit == port;
    for (const Index next : network.lanes()[last].next) {
        LaneChain longer = chain;
        longer.append(next);
        if (!chain.along({next}) && lead_to_port(network, longer, port)) {
            chain = std::move(longer);
            return true;
        }
    }
    return false;
}

void survey_junction(const LaneNetwork& network, PieceId piece, const Actor& actor, Index drivers_lane, Venue& venue) {
    const auto heading = [&](Index lane) {
        return plan_point(network.lanes()[lane], network.arrays().knots, 0).tangent;
    };
    for (Index index = 0; index < network.lanes().size(); ++index) {
        const LaneNote& note = network.note(index);
        if (note.piece != piece)
            continue;
        if (network.lanes()[index].turn == 0)
            venue.straight_on.push_back(index);
        if (note.entry_port && note.entry_port != actor.from_port &&
            std::abs(dot(heading(index), heading(drivers_lane))) < 0.5)
            venue.side_roads.emplace_back(network, index, 0).extend_back(-longest_run_up);
    }
}

void meet_crossing(const LaneNetwork& network, PieceId piece, const Actor& actor, const ActorSettings& settings,
                   Venue& venue) {
    LaneChain route;
    for (Index index = 0; index < network.lanes().size() && route.empty(); ++index)
        if (const LaneNote& note = network.note(index); note.piece == piece && note.entry_port == actor.from_port)
            if (LaneChain chain(network, index, 0); lead_to_port(network, chain, actor.to_port))
                route = std::move(chain);
    const auto entry = venue.way.place_at(venue.piece.low + 0.01);
    if (route.empty() || !entry || network.note(entry->lane).entry_port == actor.from_port)
        return;

    std::vector<Vec2> points;
    venue.speed = settings.speed;
    while (const auto place = route.place_at(crossing_step * static_cast<double>(points.size()))) {
        points.push_back(route.point_at(crossing_step * static_cast<double>(points.size())));
        venue.speed = std::min(venue.speed, daring * speed_at(network.arrays(), network.lanes()[place->lane],
                                                              static_cast<float>(place->s)));
    }
    for (int step = 0; crossing_step * step < venue.piece.size(); ++step) {
        const double along = venue.piece.low + crossing_step * step;
        const Vec2 drivers = venue.way.point_at(along);
        const auto nearest = std::ranges::min_element(points, {}, [&](Vec2 point) { return distance(point, drivers); });
        if (distance(*nearest, drivers) < crossing_step) {
            venue.spot = along;
            route.move_zero(crossing_step * static_cast<double>(nearest - points.begin()));
            venue.junction = route.extent();
            venue.own_way = std::move(route);
            survey_junction(network, piece, actor, entry->lane, venue);
            return;
        }
    }
}

/// Finds the piece on the driver's way. Returns its lane that is nearest to `at`, or for no number its first.
std::optional<LaneChain::Link> find_piece(const LaneNetwork& network, PieceId piece, double at, Venue& venue) {
    std::optional<LaneChain::Link> nearest;
    for (const LaneChain::Link& link : venue.way.links()) {
        const FlatLane& lane = network.lanes()[link.lane];
        const bool is_on_piece = network.note(link.lane).piece == piece;
        if (nearest && !is_on_piece)
            break;
        if (!is_on_piece) {
            const auto leads_off = [&](Index next) { return !network.lanes()[next].is_turning_place; };
            if (std::ranges::count_if(lane.next, leads_off) > 1)
                venue.last_fork = link.start + lane.length;
            continue;
        }
        venue.piece = {nearest ? venue.piece.low : link.start, link.start + lane.length};
        if (!nearest || (!std::isnan(at) && lane_s_of(network, link.lane, at) >= 0))
            nearest = link;
    }
    return nearest;
}

void complete_own_way(Venue& venue) {
    venue.own_way.extend(venue.junction.high + run_out);
    venue.own_way.extend_back(-longest_run_up);
}

} // namespace

void keep_meeting(const LaneNetwork& network, LaneChain way, PieceId piece, Venue& venue) {
    venue.way = std::move(way);
    find_piece(network, piece, NAN, venue);
    // Its lanes at the spot stay, but those further off come and go.
    venue.side_roads.clear();
    venue.straight_on.clear();
    const LaneChain before = std::exchange(venue.own_way, {});
    for (const auto& [lane, start] : before.links()) {
        if (network.note(lane).piece != piece || start > venue.junction.high ||
            start + network.lanes()[lane].length < venue.junction.low)
            continue;
        if (venue.own_way.empty())
            venue.own_way = LaneChain(network, lane, start);
        else
            venue.own_way.append(lane);
    }
    if (!venue.own_way.empty())
        complete_own_way(venue);
}

Venue find_venue(const LaneNetwork& network, LaneChain way, PieceId piece, const Actor& actor,
                 const ActorSettings& settings) {
    Venue venue{.way = std::move(way)};
    const std::optional<LaneChain::Link> nearest = find_piece(network, piece, settings.at, venue);
    if (!nearest)
        return {};
    venue.spot =
        std::isnan(settings.at) ? venue.piece.low : nearest->start + lane_s_of(network, nearest->lane, settings.at);

    if (actor.type == ActorType::oncoming)
        meet_oncoming(network, nearest->lane, settings, venue);
    else if (actor.type == ActorType::crossing)
        meet_crossing(network, piece, actor, settings, venue);
    if (!venue.own_way.empty())
        complete_own_way(venue);
    return venue;
}

} // namespace roadloom::traffic
