#include "instantiation/ground/paving.hpp"

#include "instantiation/pieces/bumps.hpp"

namespace roadloom {
namespace {

constexpr double seam = 0.002; // m: roads overlap by this, as joins may be a millimetre open

SurfacePoint area_surface(const Cell& cell, const Piece& area, Vec2 point) {
    const Vec2 gradient = area.placement.turn(area.area()->gradient);
    const Vec3 origin = area.placement.origin();
    SurfacePoint found{{origin.z + dot(gradient, point - origin.plan()), gradient}, {}};
    for (const Chord* chord : cell.inlays) {
        if (chord->piece != &area)
            continue;
        if (const auto inlay = road_surface(*chord, point); inlay && inlay->cover.surface < found.cover.surface)
            found.cover = inlay->cover;
        if (found.cover.surface == Surface::asphalt)
            break;
    }
    const BumpHeight bumps = bumps_in_area(area, point);
    found.z = found.z + Sloped{bumps.value, bumps.gradient};
    return found;
}

SurfacePoint without_grass(const SurfacePoint& surface) {
    return surface.cover.is_road ? surface : SurfacePoint{surface.z, cover_of(Surface::pavement)};
}

} // namespace

Cover cover_of(Surface surface) {
    switch (surface) {
    case Surface::asphalt:
        return {surface, {78, 78, 82}, Crop::none, true};
    case Surface::pavement:
        return {surface, {150, 146, 140}, Crop::none, true};
    default:
        return {};
    }
}

Surface surface_of(LaneType type) {
    switch (type) {
    case LaneType::median:
    case LaneType::verge:
        return Surface::grass;
    case LaneType::pavement:
        return Surface::pavement;
    default:
        return Surface::asphalt;
    }
}

std::optional<SurfacePoint> road_surface(const Chord& chord, Vec2 point) {
    if (!chord.outer.contains(cross(chord.axis, point - chord.origin)) || chord.from.ahead(point) < -seam ||
        chord.to.ahead(point) > seam)
        return std::nullopt;
    const RoadFoot foot = foot_on(chord, point);
    const Road& road = chord.piece->roads()[chord.road];
    const Range edges = road.edges(foot.s.value);
    const double t = foot.t.value / road.plan_share(foot.s.value);
    if (!edges.widened(1e-6).contains(t))
        return std::nullopt;
    const auto slice = road.lane_at(foot.s.value, edges.clamp(t));
    const BumpHeight bumps = bumps_on_road(*chord.piece, chord.road, foot.s.value, point);
    return SurfacePoint{road_height(*chord.piece, chord.road, foot.s, foot.t) + Sloped{bumps.value, bumps.gradient},
                        slice ? cover_of(surface_of(slice->lane->type)) : Cover{}};
}

std::optional<SurfacePoint> built_surface(const Chord& chord, Vec2 point) {
    const std::optional<SurfacePoint> surface = road_surface(chord, point);
    return surface ? without_grass(*surface) : surface;
}

std::optional<SurfacePoint> deck_surface(const Cell& cell, const Deck& deck, Vec2 point) {
    if (distance_to_area(*deck.piece, point) > seam || !deck.holds(point, -chord_tolerance))
        return std::nullopt;
    return without_grass(area_surface(cell, *deck.piece, point));
}

std::optional<SurfacePoint> paving(const Cell& cell, Vec2 point) {
    std::optional<SurfacePoint> lowest;
    const auto consider = [&](const SurfacePoint& surface) {
        // In a map's junctions roads overlap, and asphalt shows before pavement before grass.
        constexpr double one_level = 1; // m
        const double drop = lowest ? lowest->z.value - surface.z.value : HUGE_VAL;
        if (std::abs(drop) < one_level && surface.cover.surface != lowest->cover.surface
                ? surface.cover.surface < lowest->cover.surface
                : drop > 0.01)
            lowest = surface;
    };
    for (const Chord* chord : cell.beside)
        if (const auto surface = chord->is_paved ? road_surface(*chord, point) : std::nullopt)
            consider(*surface);
    for (const Piece* area : cell.areas)
        if (distance_to_area(*area, point) <= seam)
            consider(area_surface(cell, *area, point));
    return lowest;
}

} // namespace roadloom
