// Rails and their barriers.
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/railway_mesh.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double ballast_top = 0.06; // above the ground
constexpr double ballast_half = 1.9;
constexpr double rail_half = 0.04;
constexpr double sleeper_spacing = 0.667;
constexpr double boom_stripe = 0.5;
constexpr double post_from_lanes = 0.6;

constexpr Paint ballast{{122, 114, 104}, Layer::verge, Finish::soil};
constexpr Paint rail_steel{{150, 146, 142}};
constexpr Paint crossing_panel{{58, 58, 60}, Layer::asphalt, Finish::concrete};
constexpr Paint tunnel_dark{{6, 6, 8}};

/// The t that one direction's traffic may use, with the strips beside it that are no pavement or verge.
std::optional<Range> carriageway_at(const Road& road, double s, Side side) {
    std::optional<Range> t;
    for (const Lane& lane : road.section_at(s).lanes[side]) {
        if (lane.type == LaneType::pavement || lane.type == LaneType::verge || (!t && lane.type != LaneType::driving))
            continue;
        const Range own = road.lane(s, lane.id)->t;
        t = t.value_or(own).including(own.low).including(own.high);
    }
    return t;
}

void add_barrier_post(Mesh& mesh, const BarrierPost& post) {
    add_box(mesh, post.place, {0.08, -0.2, -0.3}, {0.45, 0.2, 1.15}, galvanised);
    const Placement light(post.amber_lamp(), post.place.heading());
    add_pole(mesh, light.to_world(Vec3{0.2, 0, 0}), {-1.7, 0});
    add_box(mesh, light, {0.12, -0.24, -0.22}, {0.28, 0.24, 0.52}, housing);
    for (const auto& [z, unlit] : {std::pair{0.0, Colour{64, 46, 14}}, {0.3, Colour{64, 18, 16}}})
        add_box(mesh, light, {0.1, -0.09, z - 0.09}, {0.12, 0.09, z + 0.09}, {unlit});
}

/// The panels between the rails, from one edge of the road to the other.
void add_crossing_deck(Mesh& mesh, const Piece& piece, double s) {
    const Range t = piece.road.edges(s);
    const auto add_band = [&](Range along, Paint paint, double above) {
        const auto at = [&](double ahead, double across) {
            return road_point(piece, 0, s + ahead, across).position + Vec3{0, 0, above};
        };
        add_face(mesh, {at(along.low, t.high), at(along.low, t.low), at(along.high, t.low), at(along.high, t.high)},
                 paint);
    };
    add_band({-ballast_half, ballast_half}, crossing_panel, 0.02);
    for (const double rail : {-rail_gauge / 2, rail_gauge / 2})
        add_band(Range{rail, rail}.widened(1.5 * rail_half), {rail_steel.colour, Layer::asphalt}, 0.035);
}

/// The mouth of a tunnel under a grassy mound. It is dark from its middle on, where the train ends.
void add_portal(Mesh& mesh, const SceneryObject& portal, double depth) {
    const Placement place(portal.position, portal.heading);
    const Paint stone{portal.look.colour, Layer::base, Finish::concrete};
    const double half = track_part_length / 2;
    const double top = portal.look.height;
    for (const Range y : {Range{-4, -2.4}, Range{2.4, 4}})
        add_box(mesh, place, {-half, y.low, -depth}, {0, y.high, top - 1.4}, stone);
    add_box(mesh, place, {-half, -4, top - 1.4}, {0, 4, top}, stone);
    add_box(mesh, place, {-half / 2, -2.4, -depth}, {0, 2.4, top - 1.4}, tunnel_dark);
    const Paint grass{portal.look.trim_colour, Layer::base, Finish::grass};
    const auto at = [&](double x, double y, double z) { return place.to_world(Vec3{x, y, z}); };
    const double foot = portal.look.width / 2 + 2;
    add_face(mesh, {at(0, 4, top), at(0, -4, top), at(2 * half, -foot, -2), at(2 * half, foot, -2)}, grass);
    add_face(mesh, {at(-half, -foot, -2), at(2 * half, -foot, -2), at(0, -4, top), at(-half, -4, top)}, grass);
    add_face(mesh, {at(2 * half, foot, -2), at(-half, foot, -2), at(-half, 4, top), at(0, 4, top)}, grass);
    add_face(mesh, {at(-half, -4, -2), at(-half, -foot, -2), at(-half, -4, top)}, stone);
    add_face(mesh, {at(-half, foot, -2), at(-half, 4, -2), at(-half, 4, top)}, stone);
}

} // namespace

void add_track(Mesh& mesh, const SceneryObject& part, double depth, bool with_sleepers) {
    const Placement place(part.position, part.heading);
    const auto at = [&](double x, double y, double z) {
        return place.to_world(Vec3{x, y, z + dot(part.slope, place.turn({x, y}))});
    };
    const double half = track_part_length / 2 + 0.05;
    const auto add_run = [&](Vec2 left, Vec2 right, Paint paint) { // each a y and a z
        add_face(mesh,
                 {at(-half, left.x, left.y), at(-half, right.x, right.y), at(half, right.x, right.y),
                  at(half, left.x, left.y)},
                 paint);
    };
    add_run({ballast_half, ballast_top}, {-ballast_half, ballast_top}, ballast);
    add_run({ballast_half + 1.5, -0.6}, {ballast_half, ballast_top}, ballast);
    add_run({-ballast_half, ballast_top}, {-ballast_half - 1.5, -0.6}, ballast);
    for (const double rail : {-rail_gauge / 2, rail_gauge / 2}) {
        const Vec2 head{rail, ballast_top + 0.12};
        add_run(head + Vec2{rail_half, 0}, head - Vec2{rail_half, 0}, rail_steel);
        add_run({rail + rail_half, 0}, head + Vec2{rail_half, 0}, {{84, 60, 46}});
        add_run(head - Vec2{rail_half, 0}, {rail - rail_half, 0}, {{84, 60, 46}});
    }
    for (double x = sleeper_spacing / 2 - half; with_sleepers && x < half; x += sleeper_spacing) {
        const double z = ballast_top + 0.02;
        add_face(mesh, {at(x, 1.3, z), at(x, -1.3, z), at(x + 0.26, -1.3, z), at(x + 0.26, 1.3, z)},
                 {{74, 60, 48}, Layer::pavement});
    }
    if (part.look.kind->shape == Shape::portal)
        add_portal(mesh, part, depth);
}

std::vector<BarrierPost> barrier_posts(const Piece& piece, const LevelCrossing& crossing) {
    std::vector<BarrierPost> posts;
    const Side kerb = piece.road.drive_on;
    for (const Side side : {Side::left, Side::right}) {
        const double s = crossing.s + (side == kerb ? -1 : 1) * LevelCrossing::barrier;
        const std::optional<Range> t = carriageway_at(piece.road, s, side);
        if (!t)
            continue;
        const RoadPoint foot =
            road_point(piece, 0, s, side == Side::left ? t->high + post_from_lanes : t->low - post_from_lanes);
        posts.push_back(
            {{foot.position, foot.heading + (side == kerb ? 0 : pi)}, -sign_of(kerb) * (t->size() + post_from_lanes)});
    }
    return posts;
}

void add_boom(Mesh& mesh, const BarrierPost& post, double lowered) {
    const double angle = (1 - lowered) * 0.48 * pi;
    const Vec3 ahead = at_height(post.place.turn({0.05, 0}), 0);
    const Vec3 along = at_height(post.place.turn({0, std::copysign(std::cos(angle), post.boom)}), std::sin(angle));
    const Vec3 up = 1.4 * cross(along, ahead);
    const std::array rim{ahead + up, ahead - up, -1.0 * (ahead + up), up - ahead};
    const int stripes = std::max(1, static_cast<int>(std::abs(post.boom) / boom_stripe));
    for (int stripe = 0; stripe < stripes; ++stripe) {
        const Vec3 from = post.pivot() + std::abs(post.boom) * stripe / stripes * along;
        const Vec3 to = from + std::abs(post.boom) / stripes * along;
        const Paint paint{stripe % 2 == 0 ? Colour{204, 32, 30} : Colour{240, 240, 236}, Layer::base,
                          Finish::reflector};
        for (std::size_t i = 0; i < rim.size(); ++i) {
            const Vec3 next = rim.at((i + 1) % rim.size());
            add_face(mesh, {from + rim.at(i), to + rim.at(i), to + next, from + next}, paint);
        }
    }
}

void add_level_crossings(RoadPart& part, const Furnishing& at) {
    if (!at.shows_signs())
        return;
    for (const LevelCrossing& crossing : crossings_on({&at.laid, at.stretch})) {
        add_crossing_deck(part.mesh, at.piece(), crossing.s);
        for (const BarrierPost& post : barrier_posts(at.piece(), crossing)) {
            add_barrier_post(part.mesh, post);
            part.signals.push_back(
                {{at.piece().id, crossing.group}, post.amber_lamp(), post.place.heading(), SignalKind::level_crossing});
        }
    }
}

} // namespace roadloom
