#include "experiment/story/places.hpp"

namespace roadloom {
namespace {

constexpr double roadside_width = 10; // m beyond a road's edge within which one still goes by it

/// Facing with s, or against it where `way` is -1.
FoundPlace place_on_road(const RoadGraph& roads, const RoadPosition& at, int way) {
    const RoadPoint point = road_point(roads.piece(at.piece), at.road, at.s, at.t);
    return {
        .position = point.position, .heading = point.heading + (way > 0 ? 0 : pi), .on_road = at, .is_by_road = true};
}

/// `offset` is in m of t.
FoundPlace place_in_lane(const RoadGraph& roads, RoadLeg leg, double s, std::optional<int> lane, double offset) {
    const double t = offset + (lane ? imagined_middle(roads.road(leg), s, *lane) : 0);
    FoundPlace found = place_on_road(roads, {leg.piece, leg.road, s, t}, leg.way);
    found.lane = lane;
    return found;
}

int way_of_traffic(const Road& road, int lane) {
    return lane == 0 || road.runs_with_s(lane) ? 1 : -1;
}

/// Adds the legs up to a place, and moves `s` there. Returns false where none lead there.
bool extend_route(RoadGraph& roads, LaidRoute& route, double& s, const RoadPosition& to) {
    const RoadLeg last = route.legs.back();
    if (!last.holds(to) || last.way * (to.s - s) < 0) {
        const std::vector<RoadLeg> way = roads.shortest_way(last, to);
        if (way.empty())
            return false;
        route.legs.insert(route.legs.end(), way.begin(), way.end());
    }
    s = to.s;
    return true;
}

} // namespace

FoundPlace place_on_ground(Playing& playing, Vec2 point, std::optional<double> z, double heading) {
    point = {bounded_number(point.x), bounded_number(point.y)};
    Ground& ground = playing.ground();
    FoundPlace found{.position = at_height(point, z ? ground.at(at_height(point, *z)).z : ground.lowest_at(point).z),
                     .heading = heading};
    if (const std::optional<NearestRoad> nearest = ground.nearest_road(point, found.position.z)) {
        found.on_road = nearest->position;
        found.is_by_road = nearest->distance <= roadside_width;
    }
    return found;
}

std::optional<LaneCursor> cursor_of(const Playing& playing, EntityIndex entity) {
    constexpr double askew = 0.5; // the sine of the angle from which another road of a junction may suit it better
    const EntityState& state = playing.states[entity];
    if (!state.is_present || !state.on_road || !playing.roads.has(state.on_road->piece))
        return std::nullopt;
    if (playing.motions[entity].cursor)
        return playing.motions[entity].cursor;
    const LaneCursor cursor = cursor_at(playing.roads, *state.on_road, state.heading);
    if (std::abs(std::sin(state.heading - road_heading(playing.roads, cursor))) < askew)
        return cursor;
    return cursor_at(playing.roads, aligned_position(playing.roads, *state.on_road, state.heading), state.heading);
}

double PlaceFinder::read(const Parameter& parameter) {
    is_fixed_ = is_fixed_ && !parameter.formula;
    return playing_.read(parameter);
}

std::optional<FoundPlace> PlaceFinder::find(const Place& place) {
    std::optional<FoundPlace> found = std::visit([&](const auto& where) { return locate(where, place); }, place.where);
    if (!found)
        return found;
    if (place.heading)
        found->heading =
            read(*place.heading) + (place.is_absolute ? playing_.piece->placement.heading() : found->heading);
    found->heading = wrap_angle(found->heading);
    found->has_heading = place.heading.has_value();
    return found;
}

std::optional<FoundPlace> PlaceFinder::locate(const WorldPlace& place, const Place& /*whole*/) {
    const Placement& placement = playing_.piece->placement;
    const std::optional<double> z = place.z ? std::optional(placement.origin().z + read(*place.z)) : std::nullopt;
    return place_on_ground(playing_, placement.to_world(Vec2{read(place.x), read(place.y)}), z, placement.heading());
}

std::optional<FoundPlace> PlaceFinder::locate(const TrackPlace& place, const Place& whole) {
    const Piece& piece = *playing_.piece;
    if (!playing_.roads.has(piece.id) || place.road >= piece.roads().size())
        return std::nullopt;
    const Road& road = piece.roads()[place.road];
    const int way = whole.heading ? 1 : way_of_traffic(road, place.lane.value_or(0));
    return place_in_lane(playing_.roads, {piece.id, place.road, way}, std::clamp(read(place.s), 0.0, road.length()),
                         place.lane, read(place.t));
}

std::optional<FoundPlace> PlaceFinder::locate(const SitePlace& place, const Place& /*whole*/) {
    is_fixed_ = false;
    if (!playing_.scene->locate)
        return std::nullopt;
    const auto [at, heading] = playing_.scene->locate(place);
    if (!playing_.roads.has(at.piece))
        return std::nullopt;
    FoundPlace found = place_on_road(playing_.roads, at, 1);
    found.heading = heading;
    return found;
}

std::optional<FoundPlace> PlaceFinder::where_is(EntityIndex entity) {
    is_fixed_ = false;
    const EntityState& state = playing_.states[entity];
    if (!state.is_present)
        return std::nullopt;
    const std::optional<LaneCursor> cursor = cursor_of(playing_, entity);
    return FoundPlace{.position = state.position,
                      .heading = state.heading,
                      .on_road = cursor ? std::optional(position_of(playing_.roads, *cursor)) : std::nullopt,
                      .is_by_road = cursor.has_value()};
}

std::optional<FoundPlace> PlaceFinder::locate(const RelativePlace& place, const Place& whole) {
    const std::optional<FoundPlace> origin = where_is(place.of);
    if (!origin)
        return std::nullopt;
    if (place.axes != RelativePlace::Axes::world && place.axes != RelativePlace::Axes::body)
        return along_road(place, whole);
    const Vec2 ahead =
        direction(place.axes == RelativePlace::Axes::body ? origin->heading : playing_.piece->placement.heading());
    const Vec2 point = origin->position.plan() + read(place.along) * ahead + read(place.across) * left_of(ahead);
    return place_on_ground(playing_, point, origin->position.z, origin->heading);
}

std::optional<FoundPlace> PlaceFinder::along_road(const RelativePlace& place, const Place& whole) {
    RoadGraph& roads = playing_.roads;
    std::optional<LaneCursor> cursor = cursor_of(playing_, place.of);
    if (!cursor)
        return std::nullopt;
    const RoadPosition start = position_of(roads, *cursor);
    const bool keeps_t = place.axes == RelativePlace::Axes::road;
    const bool is_own_way = place.axes == RelativePlace::Axes::way;
    const int own_lane = lane_id_at(roads.road(cursor->leg), start.s, start.t);
    keep_to_lane(roads.road(cursor->leg), *cursor, keeps_t ? 0 : own_lane);
    // 1 where the place's axes are those of the entity's way, -1 where they are turned round.
    const int sense = is_own_way ? 1 : cursor->leg.way;
    Itinerary itinerary = playing_.motions[place.of].itinerary;
    move_along(roads, *cursor, itinerary, sense * read(place.along), is_own_way ? Metres::of_path : Metres::of_s);

    const Road& road = roads.road(cursor->leg);
    const int to_t = sense * cursor->leg.way;
    RoadLeg leg = cursor->leg;
    leg.way = whole.heading ? to_t : leg.way;
    if (keeps_t || cursor->lane == 0)
        return place_in_lane(roads, leg, cursor->s, std::nullopt, t_of(road, *cursor) + to_t * read(place.across));
    const int lane = lane_beside(road, cursor->s, cursor->lane, to_t * std::clamp(place.lanes, -100, 100));
    if (!whole.heading && !is_own_way)
        leg.way = way_of_traffic(road, lane);
    return place_in_lane(roads, leg, cursor->s, lane, to_t * read(place.across));
}

// Lanes and t are those of the road there, whichever way the route takes it.
std::optional<FoundPlace> PlaceFinder::locate(const RoutePlace& place, const Place& whole) {
    const std::shared_ptr<const LaidRoute> route = place.route ? lay(*place.route) : nullptr;
    std::optional<FoundPlace> found = place.of ? where_is(*place.of) : std::nullopt;
    if (!route || (place.of && !found))
        return std::nullopt;
    double left = std::max(0.0, read(place.s));
    for (std::size_t index = 0; !found; ++index) {
        const RoadLeg leg = route->legs[index];
        const Road& road = playing_.roads.road(leg);
        const double from = index == 0 ? route->start : road.s_of(leg.entry());
        const double length = std::abs(road.s_of(leg.exit()) - from);
        if (left <= length || index + 1 == route->legs.size()) {
            const int way = place.lane && !whole.heading ? way_of_traffic(road, *place.lane) : leg.way;
            found = place_in_lane(playing_.roads, {leg.piece, leg.road, way}, from + leg.way * std::min(left, length),
                                  place.lane, read(place.t));
        }
        left -= length;
    }
    found->route = route;
    return found;
}

std::optional<FoundPlace> PlaceFinder::locate(const TrajectoryPlace& place, const Place& /*whole*/) {
    const std::shared_ptr<const SampledPath> path = place.trajectory ? lay(*place.trajectory) : nullptr;
    if (!path)
        return std::nullopt;
    const PathSample sample = path->at(read(place.s));
    return place_on_ground(playing_, sample.position.plan() + read(place.t) * left_of(direction(sample.tangent)),
                           sample.position.z, sample.tangent);
}

std::shared_ptr<const LaidRoute> PlaceFinder::lay(const PlannedRoute& route, std::optional<EntityIndex> entity) {
    constexpr std::size_t most_legs = 100000;
    if (const auto [known, is_new] = routes_.try_emplace(&route); !is_new)
        return known->second;
    RoadGraph& roads = playing_.roads;
    std::vector<LaneCursor> stops;
    if (const auto own = entity && route.waypoints.size() == 1 ? cursor_of(playing_, *entity) : std::nullopt)
        stops.push_back(*own);
    for (const Place& waypoint : route.waypoints)
        if (const std::optional<FoundPlace> found = find(waypoint); found && found->on_road) {
            LaneCursor stop = cursor_at(roads, *found->on_road, found->heading);
            if (stop.lane != 0 && !found->has_heading)
                stop.leg.way = way_of_traffic(roads.road(stop.leg), stop.lane);
            stops.push_back(stop);
        }
    if (stops.empty())
        return nullptr;
    if (route.is_closed)
        stops.push_back(stops.front());

    LaidRoute laid{{stops.front().leg}, stops.front().s, route.is_closed};
    double s = laid.start;
    for (std::size_t index = 1; index < stops.size() && laid.legs.size() < most_legs; ++index) {
        const RoadPosition to{stops[index].leg.piece, stops[index].leg.road, stops[index].s};
        if (!extend_route(roads, laid, s, to) && index == 1) {
            laid.legs = {laid.legs.front().reversed()};
            if (!extend_route(roads, laid, s, to))
                laid.legs = {stops.front().leg};
        }
    }
    if (laid.is_closed && laid.legs.size() > 1 && laid.legs.back() == laid.legs.front())
        laid.legs.pop_back();
    return routes_[&route] = std::make_shared<const LaidRoute>(std::move(laid));
}

} // namespace roadloom
