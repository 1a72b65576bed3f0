#include "experiment/story/entity_tests.hpp"

#include "experiment/story/places.hpp"
#include "experiment/story/separation.hpp"

namespace roadloom {
namespace {

constexpr double least_closing = 1e-6; // m/s

bool bodies_touch(const MeasuredBody& a, const MeasuredBody& b) {
    constexpr double least_height = 1; // m: one on a kerb still touches what is flat
    const bool is_level =
        a.z <= b.z + std::max(b.size.height, least_height) && b.z <= a.z + std::max(a.size.height, least_height);
    return is_level && straight_distance(a, b, true) == 0;
}

bool counts(const Playing& playing, EntityIndex entity, EntityIndex other, const EntityTest& test) {
    return other != entity && playing.states[other].is_present &&
           (!test.among || std::ranges::count(*test.among, other) > 0);
}

bool collides(const Playing& playing, EntityIndex entity, const EntityTest& test,
              const std::optional<MeasuredBody>& other) {
    const MeasuredBody own = body_of(playing, entity);
    if (other) {
        const EntityIndex* index = std::get_if<EntityIndex>(&*test.other);
        return (index == nullptr || *index != entity) && bodies_touch(own, *other);
    }
    for (EntityIndex index = 0; index < playing.states.size(); ++index)
        if (counts(playing, entity, index, test) && bodies_touch(own, body_of(playing, index)))
            return true;
    return false;
}

/// Lanes are counted on the entity's own road, at its own s.
bool is_in_the_way(Playing& playing, EntityIndex entity, const LaneCursor& cursor, EntityIndex other,
                   const EntityTest& test) {
    constexpr int most_lanes = 30;
    const MeasuredBody body = body_of(playing, other);
    const Measuring measuring{.along = Measuring::Along::road, .is_between_boxes = test.measuring.is_between_boxes};
    const Separation apart = separation_of(playing, entity, body, measuring);
    const Range along{apart.along.own.low + test.clearance.along.low, apart.along.own.high + test.clearance.along.high};
    if (along.within(apart.along.other).size() < 0)
        return false;
    const Road& road = playing.roads.road(cursor.leg);
    const double t = t_of(road, cursor);
    const int own = lane_id_at(road, cursor.s, t);
    const int theirs = lane_id_at(road, cursor.s, t + cursor.leg.way * apart.across.other.middle());
    if (theirs == 0 || (!test.clearance.has_opposite_lanes && theirs * own < 0))
        return false;
    for (int count = -most_lanes; count <= most_lanes; ++count)
        if (lane_beside(road, cursor.s, own, cursor.leg.way * count) == theirs)
            return std::ranges::any_of(test.clearance.lanes, [&](Range lanes) { return lanes.contains(count); });
    return false;
}

double count_in_the_way(Playing& playing, EntityIndex entity, const EntityTest& test) {
    const std::optional<LaneCursor> cursor = cursor_of(playing, entity);
    double count = 0;
    for (EntityIndex other = 0; cursor && other < playing.states.size(); ++other)
        count += counts(playing, entity, other, test) && is_in_the_way(playing, entity, *cursor, other, test) ? 1 : 0;
    return count;
}

double angle_off(const Playing& playing, EntityIndex entity, const EntityTest& test,
                 const std::optional<MeasuredBody>& other) {
    const EntityState& state = playing.states[entity];
    double from = other ? other->pose.heading : playing.piece->placement.heading();
    if (const std::optional<RoadPosition>& on = state.on_road;
        !other && test.measuring.along != Measuring::Along::entity)
        from = on && playing.roads.has(on->piece)
                   ? road_point(playing.roads.piece(on->piece), on->road, on->s, 0).heading
                   : NAN;
    return std::abs(wrap_angle(state.heading - from - test.angle));
}

/// How far apart two are, and how fast that changes.
struct GapReading {
    double gap = 0;     ///< m
    double closing = 0; ///< m/s
    bool is_ahead = false;
};

GapReading read_gap(Playing& playing, EntityIndex entity, const MeasuredBody& other, const Measuring& measuring) {
    const Separation apart = separation_of(playing, entity, other, measuring);
    const bool is_ahead = apart.along.is_other_beyond();
    if (measuring.axis != Measuring::Axis::straight) {
        const AxisSpans& spans = measuring.axis == Measuring::Axis::lateral ? apart.across : apart.along;
        return {spans.gap(), spans.closing_speed(), is_ahead};
    }
    const MeasuredBody own = body_of(playing, entity);
    const Vec2 between = other.pose.position - own.pose.position;
    const Vec2 velocity = own.speed * direction(own.pose.heading) - other.speed * direction(other.pose.heading);
    return {straight_distance(own, other, measuring.is_between_boxes),
            dot(velocity, between) / std::max(norm(between), 1e-9), is_ahead};
}

double quantity_between(Playing& playing, EntityIndex entity, const EntityTest& test, const MeasuredBody& other) {
    using enum EntityTest::Quantity;
    const double own_speed = playing.states[entity].speed;
    if (test.quantity == relative_speed && test.direction) {
        const Vec2 theirs = other.speed * direction(other.pose.heading - playing.states[entity].heading);
        return test.direction == Measuring::Axis::lateral ? -theirs.y : own_speed - theirs.x;
    }
    if (test.quantity == relative_speed)
        return own_speed - other.speed;
    if (test.quantity == lead) {
        const AxisSpans spans = separation_of(playing, entity, other, test.measuring).along;
        return spans.own.low - spans.other.high;
    }
    const GapReading reading = read_gap(playing, entity, other, test.measuring);
    // In OpenSCENARIO, a time that does not exist meets no rule, not even 'greaterThan'.
    const double none = playing.storyboard->story ? NAN : HUGE_VAL;
    if (test.quantity == time_headway)
        return reading.is_ahead && own_speed > least_closing ? reading.gap / own_speed : none;
    if (test.quantity == time_to_collision)
        return reading.closing > least_closing ? reading.gap / reading.closing : none;
    return reading.gap;
}

double quantity_of(Playing& playing, EntityIndex entity, const EntityTest& test,
                   const std::optional<MeasuredBody>& other) {
    using enum EntityTest::Quantity;
    const EntityState& state = playing.states[entity];
    const EntityMotion& motion = playing.motions[entity];
    // One who is not in such a state has not been in it for 0 s either.
    const auto time_in_state = [&](double time) {
        const bool asks_for_least = test.threshold.relation == Threshold::Relation::at_least;
        return time == 0 && asks_for_least ? NAN : time;
    };
    switch (test.quantity) {
    case speed:
        return test.direction == Measuring::Axis::lateral ? 0 : state.speed; // nobody skids
    case acceleration:
        return state.acceleration;
    case travelled:
        return state.travelled;
    case standing_time:
        return time_in_state(motion.standing_time);
    case off_road_time:
        return time_in_state(motion.off_road_time);
    case road_end_time:
        return time_in_state(motion.road_end_time);
    case free_left:
    case free_right:
        return state.has_free_lane[test.quantity == free_left ? Side::left : Side::right] ? 1 : 0;
    case collision:
        return collides(playing, entity, test, other) ? 1 : 0;
    case in_the_way:
        return count_in_the_way(playing, entity, test);
    case turned:
        return angle_off(playing, entity, test, other);
    default:
        return other ? quantity_between(playing, entity, test, *other) : NAN;
    }
}

std::optional<MeasuredBody> counterpart_body(Playing& playing, const Counterpart& other,
                                             std::optional<FoundPlace>& kept) {
    if (const auto* entity = std::get_if<EntityIndex>(&other))
        return playing.states[*entity].is_present ? std::optional(body_of(playing, *entity)) : std::nullopt;
    if (kept)
        return body_of(*kept);
    PlaceFinder finder(playing);
    const std::optional<FoundPlace> found = finder.find(std::get<Place>(other));
    if (finder.is_fixed())
        kept = found;
    return found ? std::optional(body_of(*found)) : std::nullopt;
}

} // namespace

bool meets_threshold(Playing& playing, double value, const Threshold& threshold) {
    constexpr double rounding = 1e-9; // sums of steps miss round numbers by less
    const double excess = value - (threshold.value.formula ? playing.read(threshold.value) : threshold.value.value);
    switch (threshold.relation) {
    case Threshold::Relation::less:
        return excess < -rounding;
    case Threshold::Relation::at_most:
        return excess <= rounding;
    case Threshold::Relation::equal:
        return std::abs(excess) <= rounding;
    case Threshold::Relation::unequal:
        return std::abs(excess) > rounding;
    case Threshold::Relation::at_least:
        return excess >= -rounding;
    case Threshold::Relation::more:
        return excess > rounding;
    }
    return false;
}

std::vector<EntityIndex> entities_meeting(Playing& playing, const EntityTest& test, std::optional<FoundPlace>& place) {
    const std::optional<MeasuredBody> other = test.other ? counterpart_body(playing, *test.other, place) : std::nullopt;
    if (test.other && !other)
        return {};
    std::vector<EntityIndex> meeting;
    for (const EntityIndex entity : test.entities) {
        if (playing.states[entity].is_present &&
            meets_threshold(playing, quantity_of(playing, entity, test, other), test.threshold))
            meeting.push_back(entity);
        else if (test.needs_all)
            return {};
    }
    return meeting;
}

} // namespace roadloom
