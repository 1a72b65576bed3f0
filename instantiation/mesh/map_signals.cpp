#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/roadside/crosswalks.hpp"
#include "instantiation/roadside/map_objects.hpp"

namespace roadloom {
namespace {

constexpr Paint symbol_paint{{240, 240, 235}, Layer::marking};
constexpr Range usual_mounting{1, 8};    // m of a lower edge; others are slips of the file's writer
constexpr double usual_lower_edge = 2.1; // m

/// The t that the driving lanes cover, or only those of one direction.
Range driving_span(const Road& road, double s, Facing facing) {
    Range span{HUGE_VAL, -HUGE_VAL};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.section_at(s).lanes[side])
            if (lane.type == LaneType::driving &&
                (facing == Facing::both || road.runs_with_s(lane.id) == (facing == Facing::with_s))) {
                const Range t = road.lane(s, lane.id)->t;
                span = span.including(t.low).including(t.high);
            }
    return span;
}

void paint_patch(Mesh& mesh, const Piece& map, std::size_t road, Range s, Range t) {
    s = s.within({0, map.roads()[road].length()});
    if (s.size() <= 0 || t.size() <= 0)
        return;
    const auto at = [&](double along, double across) {
        return road_point(map, road, along, across).position + Vec3{0, 0, 0.01};
    };
    add_face(mesh, {at(s.low, t.high), at(s.low, t.low), at(s.high, t.low), at(s.high, t.high)}, symbol_paint);
}

void paint_crossing(Mesh& mesh, const Piece& map, std::size_t road, Range s, Range t) {
    for (int stripe = 0; t.low + stripe + 0.75 <= t.high; ++stripe)
        paint_patch(mesh, map, road, s, {t.low + stripe + 0.25, t.low + stripe + 0.75});
}

void add_mounted(RoadPart& part, const Piece& map, std::size_t index, const MapSignal& signal) {
    const Country& country = *map.network->country;
    const std::optional<RoadSign> face = signal.dynamic ? std::nullopt : country.face_of(signal);
    if (face ? !country.has(*face) : !signal.is_traffic_light())
        return;
    const Road& road = map.roads()[index];
    const bool hangs = driving_span(road, signal.s, Facing::both).contains(signal.t);
    const double lower_edge =
        std::max(hangs ? 5 : 0.0, usual_mounting.contains(signal.above) ? signal.above : usual_lower_edge);
    const double size = Range{0.5, 4}.contains(signal.height) ? signal.height : 0.9;
    const RoadPoint foot = road_point(map, index, signal.s, signal.t);
    if (!hangs)
        add_pole(part.mesh, foot.position, {-1, lower_edge + (face ? size / 2 : 0.5)}, face ? 0.04 : 0.07);
    for (const Facing facing : {Facing::with_s, Facing::against_s}) {
        if (signal.facing != facing && signal.facing != Facing::both)
            continue;
        const Placement post(foot.position, foot.heading + signal.turn + (facing == Facing::with_s ? 0 : pi));
        if (!face) {
            add_signal_head(part, {map.id, signal.group},
                            {post.to_world(Vec3{-0.3, 0, lower_edge + 0.5}), post.heading()});
            continue;
        }
        RoadSign sign = *face;
        if (sign.kind == SignKind::anticlockwise && road.drive_on == Side::left)
            sign.kind = SignKind::clockwise;
        part.signs.push_back(sign_board(sign, {post.to_world(Vec3{-0.06, 0, 0}), post.heading()},
                                        size / country.size_of(sign).y * country.size_of(sign), lower_edge + size));
    }
}

} // namespace

void add_map_signals(RoadPart& part, const Piece& map, const Stretch& stretch) {
    const Road& road = map.roads()[stretch.road];
    const RoadFacts& facts = map.map()->facts[stretch.road];
    for (const MapSignal& signal : facts.signals) {
        if (!belongs_to(map, stretch, signal.s))
            continue;
        const Range s{signal.s, signal.s};
        if (signal.type == "294")
            paint_patch(part.mesh, map, stretch.road, s.widened(0.25), driving_span(road, signal.s, signal.facing));
        else
            add_mounted(part, map, stretch.road, signal);
    }
    for (const double s : painted_crosswalks(facts))
        if (belongs_to(map, stretch, s))
            paint_crossing(part.mesh, map, stretch.road, Range{s, s}.widened(1.5), driving_span(road, s, Facing::both));
}

} // namespace roadloom
