#include "traffic_gpu/actors/event_site.hpp"

#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double run_out = 300;        // m of its own way beyond the spot
constexpr double longest_run_up = 3e4; // m; the lanes end sooner
constexpr double crossing_step = 0.5;  // m between the points that are compared
constexpr double daring = 1.25;        // times the speed that others take a turn at
constexpr double widest_area = 300;    // m of lanes from a port to a place in it

/// m along a course's lane to the course's s, which may lie beyond the lane.
double lane_s_of(const LaneNetwork& network, Index lane, double s) {
    const auto [from, to] = network.note(lane).course_s;
    const double share = (s - from) / (to - from);
    const double within = std::clamp(share, 0.0, 1.0);
    return within * network.lanes()[lane].length + (share - within) * std::abs(to - from);
}

void meet_oncoming(const LaneNetwork& network, Index drivers_lane, const Actor& actor, const ActorSettings& settings,
                   EventSite& site) {
    const auto runs_with_s = [](const LaneNote& note) { return note.course_s[1] > note.course_s[0]; };
    const LaneNote& drivers = network.note(drivers_lane);
    for (Index index = 0; index < network.lanes().size(); ++index) {
        const FlatLane& lane = network.lanes()[index];
        const LaneNote& note = network.note(index);
        if (note.piece != drivers.piece || runs_with_s(note) == runs_with_s(drivers) || lane.is_turning_place ||
            lane.beside[inward] != none)
            continue;
        const double s = lane_s_of(network, index, settings.at);
        if (!Range{0, lane.length}.widened(0.01).contains(s))
            continue;
        site.own_way = LaneChain(network, index, -s);
        site.speed = settings.speed > 0
                         ? settings.speed
                         : std::min(lane.speed, build_of(static_cast<VehicleKind>(actor.vehicle)).top_speed);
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

void survey_junction(const LaneNetwork& network, PieceId piece, const Actor& actor, Index drivers_lane,
                     EventSite& site) {
    const auto heading = [&](Index lane) {
        return plan_point(network.lanes()[lane], network.arrays().knots, 0).tangent;
    };
    for (Index index = 0; index < network.lanes().size(); ++index) {
        const LaneNote& note = network.note(index);
        if (note.piece != piece)
            continue;
        if (network.lanes()[index].turn == 0)
            site.straight_on.push_back(index);
        if (note.entry_port && note.entry_port != actor.from_port &&
            std::abs(dot(heading(index), heading(drivers_lane))) < 0.5)
            site.side_roads.emplace_back(network, index, 0).extend_back(-longest_run_up);
    }
}

/// The way as it would be if the driver went straight on in the piece, up to the end of that.
LaneChain straight_through(const LaneNetwork& network, PieceId piece, const LaneChain::Link& first) {
    LaneChain back(network, first.lane, first.start);
    back.extend_back(first.start - widest_area);
    const auto is_before = [&](const LaneChain::Link& link) { return network.note(link.lane).piece != piece; };
    const auto before = std::ranges::find_if(back.links().rbegin(), back.links().rend(), is_before);
    const LaneChain::Link& from = before != back.links().rend() ? *before : back.links().front();
    LaneChain straight(network, from.lane, from.start);
    straight.extend(first.start + widest_area);
    return straight;
}

/// Where a way first touches a line of points inside the piece: m along the way, and the index of the point.
std::optional<std::pair<double, std::size_t>> first_touch(const LaneNetwork& network, const LaneChain& way,
                                                          PieceId piece, std::span<const Vec2> points) {
    for (const auto& [lane, start] : way.links())
        for (int step = 0; network.note(lane).piece == piece && crossing_step * step < network.lanes()[lane].length;
             ++step) {
            const double along = start + crossing_step * step;
            const Vec2 own = way.point_at(along);
            const auto nearest = std::ranges::min_element(points, {}, [&](Vec2 point) { return distance(point, own); });
            if (distance(*nearest, own) < crossing_step)
                return std::pair(along, static_cast<std::size_t>(nearest - points.begin()));
        }
    return std::nullopt;
}

/// `entry` is the driver's first lane in the piece.
void meet_crossing(const LaneNetwork& network, PieceId piece, const LaneChain::Link& entry, const Actor& actor,
                   const ActorSettings& settings, EventSite& site) {
    LaneChain route;
    for (Index index = 0; index < network.lanes().size() && route.empty(); ++index)
        if (const LaneNote& note = network.note(index); note.piece == piece && note.entry_port == actor.from_port)
            if (LaneChain chain(network, index, 0); lead_to_port(network, chain, actor.to_port))
                route = std::move(chain);
    if (route.empty())
        return;
    const LaneChain straight = straight_through(network, piece, entry);
    if (std::ranges::any_of(straight.links(), [&](const LaneChain::Link& link) {
            return network.note(link.lane).piece == piece && network.note(link.lane).entry_port == actor.from_port;
        }))
        return;

    std::vector<Vec2> points;
    site.speed = settings.speed;
    while (const auto place = route.place_at(crossing_step * static_cast<double>(points.size()))) {
        points.push_back(route.point_at(crossing_step * static_cast<double>(points.size())));
        site.speed = std::min(site.speed, daring * speed_at(network.arrays(), network.lanes()[place->lane],
                                                            static_cast<float>(place->s)));
    }
    // A human is expected to go straight on, and gets the event whatever they then do. So does the automatic driver.
    auto touch = first_touch(network, site.way, piece, points);
    site.paths_meet = touch.has_value();
    if (!touch)
        touch = first_touch(network, straight, piece, points);
    if (!touch)
        return;
    site.spot = touch->first;
    route.move_zero(crossing_step * static_cast<double>(touch->second));
    site.junction = route.extent();
    for (const auto& [lane, start] : route.links())
        if (network.lanes()[lane].has_line())
            site.stop_line = std::min(site.stop_line, start + network.lanes()[lane].line);
    site.own_way = std::move(route);
    survey_junction(network, piece, actor, entry.lane, site);
}

/// Finds the piece on the driver's way. Returns its lane that is nearest to `at`, or for no number its first.
std::optional<LaneChain::Link> find_piece(const LaneNetwork& network, PieceId piece, double at, EventSite& site) {
    std::optional<LaneChain::Link> nearest;
    for (const LaneChain::Link& link : site.way.links()) {
        const FlatLane& lane = network.lanes()[link.lane];
        const bool is_on_piece = network.note(link.lane).piece == piece;
        if (nearest && !is_on_piece)
            break;
        if (!is_on_piece) {
            const auto leads_off = [&](Index next) { return !network.lanes()[next].is_turning_place; };
            if (std::ranges::count_if(lane.next, leads_off) > 1)
                site.last_fork = link.start + lane.length;
            continue;
        }
        site.piece = {nearest ? site.piece.low : link.start, link.start + lane.length};
        if (!nearest || (!std::isnan(at) && lane_s_of(network, link.lane, at) >= 0))
            nearest = link;
    }
    return nearest;
}

/// A course goes on where its lanes end.
void add_rest_of_course(const LaneNetwork& network, const Piece& piece, Approach& approach, EventSite& site) {
    const Index last = site.way.links().back().lane;
    const LaneNote& note = network.note(last);
    const bool goes_on = network.lanes()[last].is_sink || network.lanes()[last].next.count > 0;
    if (piece.course() == nullptr || note.piece != piece.id || !goes_on)
        return;
    const double rest = note.course_s[1] > note.course_s[0] ? piece.road.length() - note.course_s[1] : note.course_s[1];
    site.piece.high += rest;
    approach.legs.push_back({rest, piece.road.speed_limit});
}

void find_piece_beyond_lanes(const Piece& piece, double at, Approach& approach, EventSite& site) {
    double start = site.way.extent().high;
    for (const Leg& leg : approach.legs) {
        start += leg.length;
        site.last_fork = leg.is_fork ? start : site.last_fork;
    }
    const double length = piece.road.length();
    site.piece = {start, start + length};
    site.spot = start + (std::isnan(at) ? 0 : approach.entry_port == begin_port ? at : length - at);
    approach.legs.push_back({length, piece.road.speed_limit});
}

/// A truck does not get round every corner, and a cut-in needs a lane beside the driver's.
double passable_from(const LaneNetwork& network, const Piece& piece, const Actor& actor, const EventSite& site) {
    double from = 0;
    for (const auto& [index, start] : site.way.links()) {
        const FlatLane& lane = network.lanes()[index];
        const bool is_too_tight =
            static_cast<VehicleKind>(actor.vehicle) == VehicleKind::truck && !network.fits_trucks(index);
        const Index side = lane.beside.at(waiting_side(piece, actor, lane));
        const bool lacks_side =
            actor.type == ActorType::cut_in &&
            (side == none || network.lanes()[side].changes_needed != 0 || network.lanes()[side].branch != lane.branch);
        if (start < site.piece.low && (is_too_tight || lacks_side))
            from = start + lane.length;
    }
    return from;
}

void complete_own_way(const LaneNetwork& network, EventSite& site) {
    const double usual = network.lanes()[site.own_way.place_at(site.own_way.extent().clamp(0))->lane].speed;
    site.own_way.extend(site.junction.high + run_out);
    site.own_way.extend_back(-longest_run_up);
    site.own_profile = SpeedProfile(network, site.own_way, {}, std::max(daring, site.speed / usual), site.speed);
    site.free_from = site.own_way.extent().low;
    for (const auto& [index, start] : site.own_way.links())
        if (const FlatLane& lane = network.lanes()[index];
            lane.has_line() && start + lane.length < site.junction.low + 1)
            site.free_from = start + lane.length;
}

} // namespace

int waiting_side(const Piece& piece, const Actor& actor, const FlatLane& lane) {
    const int wished = actor.side == piece.network->drive_on ? outward : inward;
    return lane.beside.at(wished) != none ? wished : 1 - wished;
}

void keep_meeting(const LaneNetwork& network, Approach approach, const Piece& piece, EventSite& site) {
    site.way = std::move(approach.way);
    find_piece(network, piece.id, NAN, site);
    // Its lanes at the spot stay, but those further off come and go.
    site.side_roads.clear();
    site.straight_on.clear();
    const LaneChain before = std::exchange(site.own_way, {});
    for (const auto& [lane, start] : before.links()) {
        if (network.note(lane).piece != piece.id || start > site.junction.high ||
            start + network.lanes()[lane].length < site.junction.low)
            continue;
        if (site.own_way.empty())
            site.own_way = LaneChain(network, lane, start);
        else
            site.own_way.append(lane);
    }
    if (!site.own_way.empty())
        complete_own_way(network, site);
}

EventSite find_site(const LaneNetwork& network, Approach approach, const Piece& piece, const Actor& actor,
                    const ActorSettings& settings) {
    EventSite site{.way = std::move(approach.way)};
    const std::optional<LaneChain::Link> nearest = find_piece(network, piece.id, settings.at, site);
    site.has_lanes = nearest.has_value();
    if (nearest) {
        site.spot =
            std::isnan(settings.at) ? site.piece.low : nearest->start + lane_s_of(network, nearest->lane, settings.at);
        add_rest_of_course(network, piece, approach, site);
    } else if (approach.entry_port && travels_along(actor.type)) {
        find_piece_beyond_lanes(piece, settings.at, approach, site);
    } else {
        return {};
    }
    site.profile = SpeedProfile(network, site.way, approach.legs);

    if (travels_along(actor.type))
        site.passable_from = passable_from(network, piece, actor, site);
    else if (actor.type == ActorType::oncoming)
        meet_oncoming(network, nearest->lane, actor, settings, site);
    else
        meet_crossing(network, piece.id, *nearest, actor, settings, site);
    if (!site.own_way.empty())
        complete_own_way(network, site);
    return site;
}

} // namespace roadloom::traffic
