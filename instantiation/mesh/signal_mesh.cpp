// Traffic lights, and the lines of those on a course.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/roadside/crosswalks.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double mast_beyond_line = 1.5;
constexpr double mast_from_asphalt = 1.1;
constexpr double head_pitch = 0.48; // between heads side by side
constexpr double signal_line_width = 0.5;
constexpr double signal_paint_lift = 0.01;

constexpr Paint signal_line_paint{{240, 240, 235}, Layer::marking};

/// Heads by the kerb, and on an arm over the lanes, `arm` m to the left. Arrows hang on the side that they point to.
void add_signal_mast(RoadPart& part, const Piece& piece, std::size_t group, const Placement& place, double arm) {
    const std::vector<SignalGroup>& groups = piece.model().signal_groups;
    std::vector<std::size_t> heads = approach_of(groups, group);
    std::erase_if(heads, [&](std::size_t each) { return groups[each].kind == SignalKind::headless; });
    std::ranges::sort(heads, {}, [&](std::size_t each) { return std::pair(groups[each].arrow, each); });
    const double half = head_pitch * static_cast<double>(heads.size() - 1) / 2;
    add_pole(part.mesh, place.origin(), {-1, 6}, 0.08);
    add_box(part.mesh, place, {-0.05, std::min(arm - half, 0.0), 5.8}, {0.05, std::max(arm + half, 0.0), 5.92},
            galvanised);
    if (half > 0)
        add_box(part.mesh, place, {-0.09, -half, 2.65}, {-0.03, half, 2.75}, galvanised);
    for (std::size_t index = 0; index < heads.size(); ++index) {
        const double aside = head_pitch * static_cast<double>(index) - half;
        for (const Vec3 head : {Vec3{-0.3, aside, 2.7}, Vec3{-0.27, arm + aside, 5.6}})
            add_signal_head(part, {piece.id, heads[index]}, {place.to_world(head), place.heading()},
                            groups[heads[index]]);
    }
}

void add_entry_mast(RoadPart& part, const Piece& piece, const AreaEntry& entry) {
    const Area& area = *piece.area();
    const auto route = std::ranges::find(area.routes, entry.port, &AreaRoute::from_port);
    if (route == area.routes.end())
        return;
    const SignPost post = entry_post(piece, entry);
    const Side side = piece.network->drive_on;
    add_signal_mast(part, piece, route->signal_group.value_or(area.signal_group_at(entry.port)),
                    {post.foot + at_height(mast_beyond_line * direction(post.heading), 0), post.heading},
                    -sign_of(side) * (mast_from_asphalt + std::abs(asphalt_edge(entry.cross_section, side)) / 2));
}

/// At each kerb, a head for those who come from the other.
void add_pedestrian_heads(RoadPart& part, const Piece& piece, const Crosswalk& crosswalk) {
    for (const std::size_t end : {0, 1}) {
        const Vec3 kerb = crosswalk.ends.at(end);
        const Placement walking(kerb, heading_of((kerb - crosswalk.ends.at(1 - end)).plan()));
        const Placement pole(walking.to_world(Vec3{0.5, crosswalk_width / 2 + 0.2, 0}), walking.heading());
        add_pole(part.mesh, pole.origin(), {-1, 2.7}, 0.05);
        add_signal_head(part, {piece.id, *crosswalk.pedestrian_group},
                        {pole.to_world(Vec3{-0.27, 0, 2.45}), pole.heading()},
                        piece.model().signal_groups[*crosswalk.pedestrian_group]);
    }
}

void paint_signal_patch(Mesh& mesh, const Piece& course, Range s, Range t) {
    const auto at = [&](double along, double across) {
        return road_point(course, 0, along, across).position + Vec3{0, 0, signal_paint_lift};
    };
    add_face(mesh, {at(s.low, t.high), at(s.low, t.low), at(s.high, t.low), at(s.high, t.high)}, signal_line_paint);
}

/// The t of the lanes on one side that wait at a line. Nothing where there are none.
std::optional<Range> waiting_lanes(const Road& road, double s, Side side) {
    std::optional<Range> span;
    for (const Lane& lane : road.section_at(s).lanes[side])
        if (lane.type == LaneType::driving || lane.type == LaneType::bus) {
            const Range t = road.lane(s, lane.id)->t;
            span = span.value_or(t).including(t.low).including(t.high);
        }
    return span;
}

void add_course_light(RoadPart& part, const Piece& course, const StopLine& line, Facing facing) {
    const Road& road = course.road;
    const double onward = facing == Facing::with_s ? 1 : -1;
    const Side side = facing == Facing::with_s ? road.drive_on : opposite(road.drive_on);
    const std::optional<Range> lanes = waiting_lanes(road, line.s, side);
    if (!lanes)
        return;
    paint_signal_patch(part.mesh, course, Range{line.s, line.s}.including(line.s + onward * signal_line_width), *lanes);
    if (course.model().signal_groups[line.group].kind == SignalKind::level_crossing)
        return;
    const double s = course.extent().clamp(line.s + onward * mast_beyond_line);
    const double t = road.asphalt_edge(s, side) + sign_of(side) * mast_from_asphalt;
    const RoadPoint foot = road_point(course, 0, s, t);
    add_signal_mast(part, course, line.group, {foot.position, foot.heading + (onward > 0 ? 0 : pi)},
                    onward * (lanes->middle() - t));
}

void paint_lit_crosswalk(Mesh& mesh, const Piece& course, double s) {
    const Range t{course.road.asphalt_edge(s, Side::right), course.road.asphalt_edge(s, Side::left)};
    const int stripes = static_cast<int>(t.size());
    for (int stripe = 0; stripe < stripes; ++stripe) {
        const double middle = t.middle() + stripe - (stripes - 1) / 2.0;
        paint_signal_patch(mesh, course, Range{s, s}.widened(crosswalk_width / 2), Range{middle, middle}.widened(0.25));
    }
}

void add_course_lights(RoadPart& part, const Furnishing& at) {
    const Piece& course = at.piece();
    const Range own = course.stretch(at.stretch).s;
    for (const StopLine& line : course.model().facts.front().stop_lines) {
        if (line.s < own.low || line.s >= own.high || !covers(at.laid.standing, Range{line.s, line.s}))
            continue;
        for (const Facing facing : {Facing::with_s, Facing::against_s})
            if (line.facing == facing || line.facing == Facing::both)
                add_course_light(part, course, line, facing);
        if (line.crosswalk && !course.ends_before(line.crosswalk->s + crosswalk_width))
            paint_lit_crosswalk(part.mesh, course, line.crosswalk->s);
    }
}

SignalHead::Mask mask_of(const SignalGroup& group) {
    using Mask = SignalHead::Mask;
    if (group.kind == SignalKind::arrow || group.kind == SignalKind::filter)
        return group.arrow > 0 ? Mask::left : group.arrow < 0 ? Mask::right : Mask::ahead;
    return group.kind == SignalKind::pedestrians ? Mask::person : Mask::round;
}

} // namespace

void add_signal_head(RoadPart& part, SignalId id, const Placement& place, const SignalGroup& group) {
    constexpr std::array<Colour, 3> unlit{{{16, 44, 30}, {64, 46, 14}, {64, 18, 16}}};
    const SignalHead head{id, place.origin(), place.heading(), group.kind, mask_of(group)};
    const int lamps = group.kind == SignalKind::filter ? 2 : 3;
    add_box(part.mesh, place, {0, -0.19, -head.rise() - 0.2}, {0.22, 0.19, (lamps - 2) * head.rise() + 0.2}, housing);
    for (int lamp = 0; lamp < lamps; lamp += group.kind == SignalKind::pedestrians ? 2 : 1) {
        const auto at = [&](double y, double z) {
            return place.to_world(Vec3{-0.002, 0.11 * y, 0.11 * z + head.rise() * (lamp - 1)});
        };
        add_face(part.mesh, {at(0.5, -0.87), at(-0.5, -0.87), at(-1, 0), at(-0.5, 0.87), at(0.5, 0.87), at(1, 0)},
                 {unlit.at(static_cast<std::size_t>(lamp)), Layer::verge});
    }
    part.signals.push_back(head);
}

void add_signal_posts(RoadPart& part, const Furnishing& at) {
    const Piece& piece = at.piece();
    if (!at.shows_signs() || piece.model().signal_groups.empty() || piece.map() != nullptr)
        return;
    if (const Area* area = piece.area())
        for (const AreaEntry& entry : area->entries)
            add_entry_mast(part, piece, entry);
    else
        add_course_lights(part, at);
    for (const Crosswalk& crosswalk : crosswalks_of(piece, at.stretch))
        if (crosswalk.pedestrian_group)
            add_pedestrian_heads(part, piece, crosswalk);
}

} // namespace roadloom
