#include "experiment/story/separation.hpp"

#include "experiment/story/places.hpp"

namespace roadloom {
namespace {

/// Where the other's reference point lies, and how the axis runs at each of the two.
struct AxisOffset {
    Vec2 offset;         ///< m ahead and to the left
    double own_axis = 0; ///< rad in the world
    double other_axis = 0;
};

AxisOffset offset_in_own_axes(const MeasuredBody& own, const MeasuredBody& other) {
    const Vec2 ahead = direction(own.pose.heading);
    const Vec2 between = other.pose.position - own.pose.position;
    return {{dot(ahead, between), cross(ahead, between)}, own.pose.heading, own.pose.heading};
}

/// The other's foot on a leg, which lies ahead or behind.
struct LegFoot {
    LaneCursor cursor; ///< it faces as the entity would there
    double along = 0;  ///< m of s from the entity
    double turn = 0;   ///< rad to the left from the entity to there
    double cost = HUGE_VAL;
};

double turn_along(const Road& road, double from, double to) {
    return road.line->at(to).heading - road.line->at(from).heading;
}

/// In a junction the roads overlap, so the other counts as being on whichever of them passes nearest.
LegFoot foot_on(const RoadGraph& roads, RoadLeg leg, const MeasuredBody& other) {
    constexpr double beyond_end = 10; // how much more it counts to miss a road lengthwise than sideways
    if (leg.holds(*other.on_road))
        return {.cursor = {leg, other.on_road->s, 0, leg.way * other.on_road->t}, .cost = 0};
    const Road& road = roads.road(leg);
    const Vec2 point = roads.piece(leg.piece).placement.to_local(other.pose.position);
    const RoadCoordinates at = road.coordinates(point, road.line->closest(point), {0, road.length()});
    return {.cursor = {leg, at.s, 0, leg.way * at.t},
            .cost = beyond_end * at.miss + std::abs(at.t - road.edges(at.s).clamp(at.t))};
}

/// Of the roads that pass a place in a junction, one takes that of its own way, or else the straightest.
double cost_of_turning(const RoadGraph& roads, const Itinerary& itinerary, const LegFoot& foot) {
    constexpr double per_radian = 0.5;
    const RoadLeg leg = foot.cursor.leg;
    if (!roads.is_in_junction(leg) || std::ranges::count(itinerary.chosen, leg) > 0 ||
        (itinerary.route && std::ranges::count(itinerary.route->legs, leg) > 0))
        return 0;
    const Road& road = roads.road(leg);
    return per_radian * std::abs(turn_along(road, road.s_of(leg.entry()), foot.cursor.s));
}

std::optional<LegFoot> find_foot(RoadGraph& roads, const LaneCursor& from, const Itinerary& itinerary,
                                 const MeasuredBody& other) {
    constexpr double per_metre_along = 0.05;
    constexpr double direct_way = 1.6;   // times the straight distance: half way round a circle
    constexpr double direct_margin = 10; // m
    const RoadElement element = roads.piece(other.on_road->piece).element_of(other.on_road->road);
    const Road& own = roads.road(from.leg);
    std::optional<LegFoot> best;
    const auto consider = [&](LegFoot foot) {
        foot.cost += per_metre_along * std::abs(foot.along);
        if (!best || foot.cost < best->cost)
            best = foot;
    };
    if (roads.piece(from.leg.piece).element_of(from.leg.road) == element) {
        LegFoot foot = foot_on(roads, from.leg, other);
        foot.along = from.leg.way * (foot.cursor.s - from.s);
        foot.turn = turn_along(own, from.s, foot.cursor.s);
        consider(foot);
    }
    // A search in the wrong direction is the dear one, so it is made only where a shorter way may lie there.
    const Piece& piece = roads.piece(from.leg.piece);
    const LinePoint here = own.line->at(from.s);
    const Vec2 between = piece.placement.to_local(other.pose.position) - here.position;
    const int likely = from.leg.way * dot(here.tangent, between) >= 0 ? 1 : -1;
    for (const int sense : {likely, -likely}) {
        const RoadLeg start = sense > 0 ? from.leg : from.leg.reversed();
        const double end = own.s_of(start.exit());
        const bool is_direct = best && best->cost <= per_metre_along * (direct_way * norm(between) + direct_margin);
        const bool is_on_own_road = start.holds(*other.on_road);
        if (best && (is_on_own_road ? is_direct || !piece.model().has_loop : is_direct && sense != likely))
            break;
        for (const LegBeyond& reached : roads.beyond(start, element, sense)) {
            const Road& road = roads.road(reached.leg);
            const double entry = road.s_of(reached.leg.entry());
            LegFoot foot = foot_on(roads, sense > 0 ? reached.leg : reached.leg.reversed(), other);
            foot.cost += per_metre_along * reached.penalty + cost_of_turning(roads, itinerary, foot);
            foot.along = sense * (std::abs(end - from.s) + reached.between + std::abs(foot.cursor.s - entry));
            foot.turn = turn_along(own, from.s, end) + reached.turn +
                        (roads.is_in_junction(reached.leg) ? 0 : turn_along(road, entry, foot.cursor.s));
            consider(foot);
        }
    }
    return best;
}

std::optional<AxisOffset> offset_along_roads(Playing& playing, EntityIndex entity, const MeasuredBody& other,
                                             bool is_in_lane) {
    RoadGraph& roads = playing.roads;
    const std::optional<LaneCursor> from = cursor_of(playing, entity);
    if (!from || !other.on_road || !roads.has(other.on_road->piece))
        return std::nullopt;
    const std::optional<LegFoot> foot = find_foot(roads, *from, playing.motions[entity].itinerary, other);
    if (!foot)
        return std::nullopt;
    const double left = from->leg.way * t_of(roads.road(from->leg), *from);
    AxisOffset found{{foot->along - (is_in_lane ? left * foot->turn : 0), foot->cursor.offset - left},
                     road_heading(roads, *from),
                     road_heading(roads, foot->cursor)};
    if (foot->cursor.leg != from->leg && (roads.is_in_junction(from->leg) || roads.is_in_junction(foot->cursor.leg))) {
        // Their reference lines need not be in line. On an arc, the chord lies along the mean of the two headings.
        const double mean = found.own_axis + wrap_angle(found.other_axis - found.own_axis) / 2;
        found.offset.y = cross(direction(mean), other.pose.position - playing.states[entity].position.plan());
    }
    return found;
}

const SteeringTask* path_task_of(const Playing& playing, EntityIndex entity) {
    const std::optional<SteeringTask>& task = playing.motions[entity].steering_task;
    return task && task->path ? &*task : nullptr;
}

AxisOffset offset_along_path(const SteeringTask& task, const MeasuredBody& other) {
    const double s = task.path->nearest(other.pose.position, 0);
    const PathSample foot = task.path->at(s);
    const double sense = task.gear < 0 ? -1 : 1;
    const double turned = task.gear < 0 ? pi : 0;
    return {sense * Vec2{s - task.s, cross(direction(foot.tangent), other.pose.position - foot.position.plan())},
            task.path->at(task.s).tangent + turned, foot.tangent + turned};
}

/// What a body covers of an axis, from its reference point.
Range span_on(const MeasuredBody& body, double axis, bool has_box) {
    if (!has_box)
        return {};
    const Vec2 unit = direction(axis - body.pose.heading);
    const double half = (std::abs(unit.x) * body.size.length + std::abs(unit.y) * body.size.width) / 2;
    return Range{dot(unit, body.centre), dot(unit, body.centre)}.widened(half);
}

AxisSpans spans_on(const MeasuredBody& own, double own_axis, const MeasuredBody& other, double other_axis,
                   double offset, bool has_boxes) {
    const Range theirs = span_on(other, other_axis, has_boxes);
    return {span_on(own, own_axis, has_boxes),
            {offset + theirs.low, offset + theirs.high},
            own.speed * std::cos(own.pose.heading - own_axis),
            other.speed * std::cos(other.pose.heading - other_axis)};
}

/// m from the nearest corner of `b` to the box of `a`.
double corner_distance(const MeasuredBody& a, const MeasuredBody& b) {
    const Placement own(at_height(a.pose.position, 0), a.pose.heading);
    const Placement other(at_height(b.pose.position, 0), b.pose.heading);
    double least = HUGE_VAL;
    for (const double ahead : {-0.5, 0.5})
        for (const double left : {-0.5, 0.5}) {
            const Vec2 corner =
                own.to_local(other.to_world(b.centre + Vec2{ahead * b.size.length, left * b.size.width})) - a.centre;
            least = std::min(least, norm(Vec2{std::max(0.0, std::abs(corner.x) - a.size.length / 2),
                                              std::max(0.0, std::abs(corner.y) - a.size.width / 2)}));
        }
    return least;
}

bool boxes_overlap(const MeasuredBody& a, const MeasuredBody& b) {
    const std::array axes{a.pose.heading, a.pose.heading + pi / 2, b.pose.heading, b.pose.heading + pi / 2};
    return std::ranges::all_of(axes, [&](double axis) {
        return spans_on(a, axis, b, axis, dot(direction(axis), b.pose.position - a.pose.position), true).gap() == 0;
    });
}

} // namespace

MeasuredBody body_of(const Playing& playing, EntityIndex entity) {
    const EntityState& state = playing.states[entity];
    const Entity& given = playing.entity(entity);
    return {{state.position.plan(), state.heading},
            state.position.z,
            state.speed,
            {bounded_number(given.centre.x), bounded_number(given.centre.y)},
            {bounded_number(given.size.length), bounded_number(given.size.width), bounded_number(given.size.height)},
            state.on_road};
}

MeasuredBody body_of(const FoundPlace& place) {
    return {.pose = {place.position.plan(), place.heading}, .z = place.position.z, .on_road = place.on_road};
}

Separation separation_of(Playing& playing, EntityIndex entity, const MeasuredBody& other, const Measuring& measuring) {
    const MeasuredBody own = body_of(playing, entity);
    const SteeringTask* task = path_task_of(playing, entity);
    std::optional<AxisOffset> found;
    if (measuring.along == Measuring::Along::trajectory && task != nullptr)
        found = offset_along_path(*task, other);
    else if (measuring.along != Measuring::Along::entity)
        found = offset_along_roads(playing, entity, other, measuring.along != Measuring::Along::road);
    const AxisOffset at = found ? *found : offset_in_own_axes(own, other);
    const bool has_boxes = measuring.is_between_boxes;
    return {spans_on(own, at.own_axis, other, at.other_axis, at.offset.x, has_boxes),
            spans_on(own, at.own_axis + pi / 2, other, at.other_axis + pi / 2, at.offset.y, has_boxes)};
}

double straight_distance(const MeasuredBody& a, const MeasuredBody& b, bool is_between_boxes) {
    if (!is_between_boxes)
        return distance(a.pose.position, b.pose.position);
    return boxes_overlap(a, b) ? 0 : std::min(corner_distance(a, b), corner_distance(b, a));
}

double distance_to_go(Playing& playing, EntityIndex entity, AimedPlace& destination) {
    constexpr double along_road = 0.7; // the least cosine between the headings of a road and of one who follows it
    if (const SteeringTask* task = path_task_of(playing, entity)) {
        if (destination.path != task->path) {
            destination.path = task->path;
            destination.s = task->path->nearest(destination.place.position.plan(), task->s);
        }
        return task->gear < 0 ? task->s - destination.s : destination.s - task->s;
    }
    const EntityState& state = playing.states[entity];
    const MeasuredBody place = body_of(destination.place);
    const bool goes_straight = state.controller == Controller::actions && !playing.motions[entity].cursor;
    const std::optional<AxisOffset> found =
        goes_straight ? std::nullopt : offset_along_roads(playing, entity, place, true);
    if (found && std::cos(found->own_axis - state.heading) >= along_road)
        return found->offset.x;
    return offset_in_own_axes(body_of(playing, entity), place).offset.x;
}

} // namespace roadloom
