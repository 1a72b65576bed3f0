#include "instantiation/ground/tunnels.hpp"

namespace roadloom {
namespace {

constexpr Range bore_height{-2, tunnel_crown + tunnel_shell + 0.3}; // m above the road that count as inside
constexpr double bore_seam = 0.002;                                 // m, as joins may be a millimetre open
constexpr double buried = 1; // m under the terrain, which is more than a car sinks into a slope in one step

struct PlaceInBore {
    const Chord* chord = nullptr;
    double s = 0;
    double beside = 0; // m from the road's edge
    Sloped floor;
};

/// Of the tunnels that the point is abreast of and level with, the nearest.
std::optional<PlaceInBore> place_in_bore(const Cell& cell, Vec3 point) {
    std::optional<PlaceInBore> nearest;
    for (const Chord* chord : cell.structures->tunnels) {
        if (chord->from.ahead(point.plan()) < -bore_seam || chord->to.ahead(point.plan()) > bore_seam ||
            chord->distance_to(point.plan()) > bridge_reach)
            continue;
        const RoadFoot foot = foot_on(*chord, point.plan());
        const double edge = plan_edges(chord->piece->roads()[chord->road], foot.s.value).clamp(foot.t.value);
        const PlaceInBore place{chord, foot.s.value, std::abs(foot.t.value - edge),
                                road_height(*chord->piece, chord->road, foot.s, {edge, {}})};
        if (bore_height.contains(point.z - place.floor.value) && (!nearest || place.beside < nearest->beside))
            nearest = place;
    }
    return nearest;
}

} // namespace

std::optional<SurfacePoint> tunnel_floor(const Cell& cell, Vec3 point, double terrain) {
    const std::optional<PlaceInBore> place = place_in_bore(cell, point);
    // A map's tunnel stands on the terrain.
    if (!place || place->chord->piece->map() ||
        (place->beside > tunnel_margin + tunnel_shell && point.z > terrain - buried))
        return std::nullopt;
    return built_surface(*place->chord, point.plan()).value_or(SurfacePoint{place->floor, cover_of(Surface::pavement)});
}

std::optional<double> depth_in_tunnel(const Cell& cell, Vec3 point) {
    const std::optional<PlaceInBore> place = place_in_bore(cell, point);
    if (!place || place->beside > tunnel_margin + tunnel_shell)
        return std::nullopt;
    return std::max(0.0, place->chord->bore.depth_at(place->s));
}

std::optional<double> roof_near(const Cell& cell, Vec2 point, double radius) {
    std::optional<double> roof;
    for (const Chord* chord : cell.structures->tunnels) {
        if (chord->piece->map() || chord->distance_to(point) > radius + tunnel_margin + tunnel_shell)
            continue;
        for (const ChordEnd* end : {&chord->from, &chord->to})
            for (const double edge : {end->edges.low, end->edges.high})
                roof = std::max(roof.value_or(-HUGE_VAL), end->z + edge * end->cross_slope + bore_height.high);
    }
    return roof;
}

} // namespace roadloom
