#include "experiment/actors/event_site.hpp"

#include "traffic_gpu/vehicles/kernels/others.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr double run_out = 300;           // m of its own way beyond the spot
constexpr double longest_run_up = 3e4;    // m; the lanes end sooner
constexpr double crossing_step = 0.5;     // m between the points that are compared
constexpr double daring = 1.25;           // times the speed that others take a turn at
constexpr double widest_junction = 300;   // m of lanes from its rim to a place in it
constexpr double widest_median = 30;      // m between the driver's lane and an oncoming one
constexpr double least_side_by_side = 50; // m before its spot from which a cut-in has its lane
constexpr double least_opposition = 0.9;  // the cosine up to which two lanes count as parallel

/// m along a lane to its road's s, which may lie beyond the lane.
double lane_s_of(const LaneNetwork& network, Index lane, double s) {
    const auto [from, to] = network.note(lane).origin.s;
    const double share = (s - from) / (to - from);
    const double within = std::clamp(share, 0.0, 1.0);
    return within * network.lanes()[lane].length + (share - within) * std::abs(to - from);
}

bool is_among(const std::vector<DirectedRoad>& roads, const LaneNote& note) {
    return std::ranges::count(roads, DirectedRoad{note.origin.road, note.origin.runs_with_s()}) > 0;
}

/// Whether none of the links stays in the lane's own road or junction.
bool all_lead_out(const LaneNetwork& network, Index lane, const Links& links) {
    return std::ranges::none_of(
        links, [&](Index other) { return network.note(other).element() == network.note(lane).element(); });
}

bool is_entry(const LaneNetwork& network, Index lane) {
    return all_lead_out(network, lane, network.lanes()[lane].previous);
}

bool is_innermost(const FlatLane& lane) {
    return !lane.is_turning_place && lane.beside[inward] == none;
}

/// At that s of the driver's own road.
std::optional<LanePlace> oncoming_on_road(const LaneNetwork& network, const LaneNote& drivers, double at) {
    for (Index index = 0; index < network.lanes().size(); ++index) {
        const FlatLane& lane = network.lanes()[index];
        const LaneNote& note = network.note(index);
        if (note.element() == drivers.element() && note.origin.runs_with_s() != drivers.origin.runs_with_s() &&
            is_innermost(lane))
            if (const double s = lane_s_of(network, index, at); Range{0, lane.length}.widened(0.01).contains(s))
                return LanePlace{index, s};
    }
    return std::nullopt;
}

/// In a junction and on a divided road, the other direction has roads of its own. This finds the nearest abreast.
std::optional<LanePlace> oncoming_beside(const LaneNetwork& network, const EventSite& site) {
    const std::optional<LanePlace> spot = site.way.place_at(site.spot);
    if (!spot)
        return std::nullopt;
    const PlanPoint own = plan_point(network.lanes()[spot->lane], network.arrays().knots, spot->s);
    std::optional<LanePlace> nearest;
    std::pair least{true, widest_median}; // one that goes straight on comes first
    for (const Index index : network.lanes_near({own.place.plan(), widest_median})) {
        const FlatLane& lane = network.lanes()[index];
        for (int step = 0; is_innermost(lane) && crossing_step * step <= lane.length; ++step) {
            const PlanPoint other = plan_point(lane, network.arrays().knots, crossing_step * step);
            const Vec3 offset = other.place - own.place;
            const std::pair fit{lane.turn != 0, norm(offset)};
            if (fit < least && fit.second < widest_median && dot(own.tangent, other.tangent) < -least_opposition &&
                std::abs(dot(own.tangent, offset.plan())) < crossing_step && std::abs(offset.z) < least_headroom) {
                least = fit;
                nearest = {index, crossing_step * step};
            }
        }
    }
    return nearest;
}

void meet_oncoming(const LaneNetwork& network, std::optional<LanePlace> place, const Actor& actor,
                   const ActorSettings& settings, EventSite& site) {
    place = place ? place : oncoming_beside(network, site);
    if (!place)
        return;
    site.own_way = LaneChain(network, place->lane, -place->s);
    const float usual =
        std::min(network.lanes()[place->lane].speed, build_of(static_cast<VehicleKind>(actor.vehicle)).top_speed);
    site.speed = settings.speed > 0 ? settings.speed : usual;
}

/// Continues a chain inside its junction until it leaves by one of the exits. Returns whether it can.
bool lead_to_exit(const LaneNetwork& network, LaneChain& chain, const std::vector<DirectedRoad>& exits) {
    const Index last = chain.links().back().lane;
    if (all_lead_out(network, last, network.lanes()[last].next))
        return is_among(exits, network.note(last));
    for (const Index next : network.lanes()[last].next) {
        LaneChain longer = chain;
        longer.append(next);
        if (!chain.along({next}) && lead_to_exit(network, longer, exits)) {
            chain = std::move(longer);
            return true;
        }
    }
    return false;
}

void survey_junction(const LaneNetwork& network, RoadElement element, const Actor& actor, Index drivers_lane,
                     EventSite& site) {
    const auto heading = [&](Index lane) {
        return plan_point(network.lanes()[lane], network.arrays().knots, 0).tangent;
    };
    for (Index index = 0; index < network.lanes().size(); ++index) {
        const LaneNote& note = network.note(index);
        if (note.element() != element)
            continue;
        if (network.lanes()[index].turn == 0)
            site.straight_on.push_back(index);
        if (is_entry(network, index) && !is_among(actor.entries, note) &&
            std::abs(dot(heading(index), heading(drivers_lane))) < 0.5)
            site.side_roads.emplace_back(network, index, 0).extend_back(-longest_run_up);
    }
}

/// The way as it would be if the driver went straight on in the junction, up to the end of that.
LaneChain straight_through(const LaneNetwork& network, RoadElement element, const LaneChain::Link& first) {
    LaneChain back(network, first.lane, first.start);
    back.extend_back(first.start - widest_junction);
    const auto is_before = [&](const LaneChain::Link& link) { return network.note(link.lane).element() != element; };
    const auto before = std::ranges::find_if(back.links().rbegin(), back.links().rend(), is_before);
    const LaneChain::Link& from = before != back.links().rend() ? *before : back.links().front();
    LaneChain straight(network, from.lane, from.start);
    straight.extend(first.start + widest_junction);
    return straight;
}

/// Where a way first touches a line of points inside the junction: m along the way, and the index of the point.
std::optional<std::pair<double, std::size_t>> first_touch(const LaneNetwork& network, const LaneChain& way,
                                                          RoadElement element, std::span<const Vec2> points) {
    for (const auto& [lane, start] : way.links())
        for (int step = 0;
             network.note(lane).element() == element && crossing_step * step < network.lanes()[lane].length; ++step) {
            const double along = start + crossing_step * step;
            const Vec2 own = way.point_at(along);
            const auto nearest = std::ranges::min_element(points, {}, [&](Vec2 point) { return distance(point, own); });
            if (distance(*nearest, own) < crossing_step)
                return std::pair(along, static_cast<std::size_t>(nearest - points.begin()));
        }
    return std::nullopt;
}

/// m of a route at which its last run of lanes before the zero begins. Where a turn lane opens, there is a line too.
double last_stop_line(const LaneNetwork& network, const LaneChain& route) {
    double line = 0;
    double clear = -HUGE_VAL;
    for (const auto& [index, start] : route.links())
        if (const FlatLane& lane = network.lanes()[index]; lane.has_line() && start + lane.line < 0) {
            line = start + lane.line > clear + waiting_room || lane.signal != none ? start + lane.line : line;
            clear = start + lane.clear;
        }
    return line;
}

/// From its entry to its exit. Empty where the junction has no such lanes.
LaneChain route_through(const LaneNetwork& network, RoadElement element, const Actor& actor) {
    LaneChain route;
    for (Index index = 0; index < network.lanes().size() && route.empty(); ++index)
        if (const LaneNote& note = network.note(index);
            note.element() == element && is_among(actor.entries, note) && is_entry(network, index))
            if (LaneChain chain(network, index, 0); lead_to_exit(network, chain, actor.exits))
                route = std::move(chain);
    return route;
}

/// Its zero is the middle of its route, which stays where it is whichever way the driver takes.
void meet_stream(const LaneNetwork& network, RoadElement element, const LaneChain::Link& entry, const Actor& actor,
                 const ActorSettings& settings, EventSite& site) {
    LaneChain route = route_through(network, element, actor);
    if (route.empty() || route.along({entry.lane}))
        return;
    const float top_speed = build_of(static_cast<VehicleKind>(actor.vehicle)).top_speed;
    site.speed = settings.speed > 0 ? settings.speed : top_speed;
    for (int step = 0; const auto place = route.place_at(crossing_step * step); ++step) {
        const FlatLane& lane = network.lanes()[place->lane];
        if (settings.speed == 0 || lane.turn != 0)
            site.speed = std::min(site.speed, (settings.speed > 0 ? daring : 1) *
                                                  speed_at(network.arrays(), lane, static_cast<float>(place->s)));
    }
    route.move_zero(route.extent().middle());
    site.junction = route.extent();
    site.own_way = std::move(route);
}

/// All ways into a stream's junction but its own and the driver's, and all that lead into its road before that.
void find_feeding_roads(const LaneNetwork& network, RoadElement element, EventSite& site) {
    const auto add = [&](Index lane) {
        if (!site.own_way.along({lane}) && !site.way.along({lane}))
            site.side_roads.emplace_back(network, lane, -network.lanes()[lane].length).extend_back(-longest_run_up);
    };
    for (Index index = 0; index < network.lanes().size(); ++index)
        if (network.note(index).element() == element)
            site.waiting.junction_lanes.push_back(index);
    for (const Index lane : site.waiting.junction_lanes)
        if (is_entry(network, lane))
            add(lane);
    for (const auto& [lane, start] : site.own_way.links())
        for (const Index previous : network.lanes()[lane].previous)
            if (start < site.junction.low)
                add(previous);
}

/// `entry` is the driver's first lane in the junction.
void meet_crossing(const LaneNetwork& network, RoadElement element, const LaneChain::Link& entry, const Actor& actor,
                   const ActorSettings& settings, EventSite& site) {
    LaneChain route = route_through(network, element, actor);
    if (route.empty())
        return;
    const LaneChain straight = straight_through(network, element, entry);
    if (std::ranges::any_of(straight.links(), [&](const LaneChain::Link& link) {
            return network.note(link.lane).element() == element && is_among(actor.entries, network.note(link.lane));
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
    auto touch = first_touch(network, site.way, element, points);
    site.paths_meet = touch.has_value();
    if (!touch)
        touch = first_touch(network, straight, element, points);
    if (!touch)
        return;
    site.spot = touch->first;
    route.move_zero(crossing_step * static_cast<double>(touch->second));
    site.junction = route.extent();
    site.stop_line = last_stop_line(network, route);
    site.own_way = std::move(route);
    survey_junction(network, element, actor, entry.lane, site);
}

/// Finds the site on the driver's way. Returns its lane that is nearest to `at`, or for no number its first.
std::optional<LaneChain::Link> find_extent(const LaneNetwork& network, RoadElement element, double at,
                                           EventSite& site) {
    std::optional<LaneChain::Link> nearest;
    for (const LaneChain::Link& link : site.way.links()) {
        const FlatLane& lane = network.lanes()[link.lane];
        const bool is_on_site = network.note(link.lane).element() == element;
        if (nearest && !is_on_site)
            break;
        if (!is_on_site) {
            const auto leads_off = [&](Index next) { return !network.lanes()[next].is_turning_place; };
            if (std::ranges::count_if(lane.next, leads_off) > 1)
                site.last_fork = link.start + lane.length;
            continue;
        }
        site.extent = {nearest ? site.extent.low : link.start, link.start + lane.length};
        if (!nearest || (!std::isnan(at) && lane_s_of(network, link.lane, at) >= 0))
            nearest = link;
    }
    return nearest;
}

/// m of the way at which the driver comes, or came, into the junction that a lane of it lies in.
double junction_start(const LaneNetwork& network, const LaneChain::Link& first) {
    LaneChain back(network, first.lane, first.start);
    back.extend_back(first.start - widest_junction);
    auto link = back.links().rbegin();
    while (std::next(link) != back.links().rend() && !is_entry(network, link->lane))
        ++link;
    return link->start;
}

/// A road goes on where the way's lanes end.
void add_rest_of_road(const LaneNetwork& network, const Road& road, RoadElement element, Approach& approach,
                      EventSite& site) {
    const Index last = site.way.links().back().lane;
    const LaneNote& note = network.note(last);
    if (note.element() != element || (!network.lanes()[last].is_sink && network.lanes()[last].next.count == 0))
        return;
    const double rest = note.origin.runs_with_s() ? road.length() - note.origin.s[1] : note.origin.s[1];
    site.extent.high += rest;
    approach.legs.push_back({rest, road.speed_limit});
}

/// It is an estimate for a site that lies deep in its piece. The lanes come in time to correct that.
void find_beyond_lanes(const Piece& piece, const Actor& actor, double at, Approach& approach, EventSite& site) {
    const Road& road = piece.roads()[actor.road];
    const std::size_t port = approach.entry_port.value_or(0);
    const RoadTip entry = piece.tip_of(port);
    const bool is_junction = piece.is_in_junction(actor.road);
    bool with_s = is_junction || entry.end == begin_port;
    if (piece.element_of(entry.road) != piece.element_of(actor.road)) {
        const auto to = [&](double s) {
            return transit_to(piece, port, road_point(piece, actor.road, s, 0).position.plan());
        };
        with_s = is_junction || to(0).length <= to(road.length()).length;
        const Transit way = to(with_s ? 0 : road.length());
        approach.legs.push_back({way.length, way.speed_limit, way.has_forks});
    }
    double start = site.way.extent().high;
    for (const Leg& leg : approach.legs) {
        start += leg.length;
        site.last_fork = leg.is_fork ? start : site.last_fork;
    }
    const double length = is_junction ? std::fmax(road.length(), at) : road.length();
    site.extent = {start, start + length};
    site.spot = start + (std::isnan(at) ? 0 : with_s ? at : length - at);
    approach.legs.push_back({length, road.speed_limit});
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
        const bool is_closed_on_site =
            lacks_side && !piece.model().is_rigid && start + lane.length < site.spot - least_side_by_side;
        if ((start < site.extent.low && (is_too_tight || lacks_side)) || is_closed_on_site)
            from = start + lane.length;
    }
    return from;
}

/// m of the driver's way, in its junction.
double nearest_on_way(const EventSite& site, Vec2 point) {
    double nearest = site.extent.low;
    for (int step = 0; crossing_step * step < site.extent.size(); ++step)
        if (const double along = site.extent.low + crossing_step * step;
            distance(site.way.point_at(along), point) < distance(site.way.point_at(nearest), point))
            nearest = along;
    return nearest;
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

void find_waiting_place(const LaneNetwork& network, RoadElement element, EventSite& site) {
    constexpr double usual_setback = 8; // m before a path at which a driver waits who has no line
    std::vector<Vec2> points;
    double first = HUGE_VAL; // m of the stream's way
    for (const auto& [lane, start] : site.own_way.links())
        if (network.note(lane).element() == element)
            for (first = std::min(first, start);
                 first + crossing_step * static_cast<double>(points.size()) < start + network.lanes()[lane].length;)
                points.push_back(site.own_way.point_at(first + crossing_step * static_cast<double>(points.size())));
    site.waiting.is_in_path = false;
    site.waiting.junction_lanes.clear();
    if (points.empty() || site.way.empty())
        return;
    find_feeding_roads(network, element, site);
    auto touch = first_touch(network, site.way, element, points);
    site.waiting.is_in_path = touch.has_value();
    if (touch)
        site.waiting.conflict = first + crossing_step * static_cast<double>(touch->second);
    // A human may yet turn across it, and does so in the middle of the junction.
    const double meeting = touch ? touch->first : nearest_on_way(site, points[points.size() / 2]);
    LaneChain way = site.way;
    way.move_zero(meeting);
    const double line = last_stop_line(network, way);
    site.waiting.to_path = line < 0 && meeting + line > site.extent.low - waiting_room ? -line : usual_setback;
    site.waiting.line = meeting - site.waiting.to_path;
}

void keep_meeting(const LaneNetwork& network, Approach approach, RoadElement element, EventSite& site) {
    site.way = std::move(approach.way);
    find_extent(network, element, NAN, site);
    // Its lanes at the spot stay, but those further off come and go.
    site.side_roads.clear();
    site.straight_on.clear();
    const LaneChain before = std::exchange(site.own_way, {});
    for (const auto& [lane, start] : before.links()) {
        if (network.note(lane).piece != element.piece || start > site.junction.high ||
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
    const RoadElement element = piece.element_of(actor.road);
    const bool is_junction = piece.is_in_junction(actor.road);
    const std::optional<LaneChain::Link> nearest = find_extent(network, element, is_junction ? NAN : settings.at, site);
    site.has_lanes = nearest.has_value();
    if (!nearest && !(approach.entry_port && (travels_along(actor.type) || actor.type == ActorType::stream)))
        return {};
    if (!nearest)
        find_beyond_lanes(piece, actor, settings.at, approach, site);
    else if (std::isnan(settings.at))
        site.spot = site.extent.low;
    else if (is_junction)
        site.spot = junction_start(network, *nearest) + settings.at;
    else
        site.spot = nearest->start + lane_s_of(network, nearest->lane, settings.at);
    if (nearest && !is_junction)
        add_rest_of_road(network, piece.roads()[actor.road], element, approach, site);
    site.profile = SpeedProfile(network, site.way, approach.legs);

    if (travels_along(actor.type))
        site.passable_from = passable_from(network, piece, actor, site);
    else if (!nearest) // a stream, for which the driver's way is cleared early
        return site;
    else if (!actor.crosses())
        meet_oncoming(network,
                      is_junction ? std::nullopt : oncoming_on_road(network, network.note(nearest->lane), settings.at),
                      actor, settings, site);
    else if (actor.type == ActorType::stream)
        meet_stream(network, element, *nearest, actor, settings, site);
    else
        meet_crossing(network, element, *nearest, actor, settings, site);
    if (site.own_way.empty())
        return site;
    complete_own_way(network, site);
    if (actor.type == ActorType::stream && is_junction) {
        find_waiting_place(network, element, site);
        site.spot = actor.crosses() ? site.waiting.line : site.spot;
    }
    return site;
}

} // namespace roadloom::traffic
