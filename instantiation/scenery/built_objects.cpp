#include "instantiation/scenery/built_objects.hpp"
#include "instantiation/roadside/map_objects.hpp"
#include "landscape/proposals.hpp"

namespace roadloom {
namespace {

constexpr double model_radius = 8;  // m, and
constexpr double model_height = 25; // m, that a model is taken to have, as its size is not known here

StandingObject placed_object(const Piece& piece, const ObjectSpec& spec) {
    const Vec2 at = piece.placement.to_world(pose_beside(piece.road, spec.side, {spec.s, spec.d}).position);
    if (spec.land_type) {
        const ObjectKind& kind = *std::ranges::find(spec.land_type->kinds, spec.type, &ObjectKind::name);
        return {Outline::disc(at, widest_footprint(kind)), kind.height.high};
    }
    if (spec.type == "sign")
        return {Outline::disc(at, 1.2), 3};
    return {Outline::disc(at, spec.radius > 0 ? spec.radius : model_radius), model_height};
}

} // namespace

double widest_footprint(const ObjectKind& kind) {
    return is_round(kind.shape) ? kind.width.high / 2 : norm({kind.length.high, kind.width.high}) / 2;
}

bool passes_within(const LaidStretch& stretch, Vec2 point, double radius) {
    if (stretch.piece().area())
        return distance_to_area(stretch.piece(), point) < radius;
    const Range s = stretch.s();
    const Range edges = stretch.piece().roads()[stretch.road()].edges(s.middle());
    return distance(road_point(stretch.piece(), stretch.road(), s.middle(), edges.middle()).position.plan(), point) <
           radius + s.size() / 2 + edges.size();
}

void add_built(const LaidStretch& stretch, const Outline& disc, std::vector<StandingObject>& found) {
    const Piece& piece = stretch.piece();
    if (piece.course()) {
        for (const ObjectSpec& spec : piece.course()->objects)
            if (!piece.ends_before(spec.s) && stretch.s().contains(piece.extent().clamp(spec.s)))
                found.push_back(placed_object(piece, spec));
        return;
    }
    const RoadFacts& facts = piece.model().facts[stretch.road()];
    for (const MapObject& object : facts.objects) {
        if (!belongs_to(piece, piece.stretch(stretch.index), object.s))
            continue;
        StandingObject standing{bounds_of(piece, stretch.road(), object), object.above + object.height};
        if (const ObjectKind* kind = scenery_kind(object)) { // which fills in the sizes that the map lacks
            standing.height = object.height > 0 ? standing.height : kind->height.high;
            if (object.radius <= 0 && object.width <= 0)
                standing.outline = Outline::disc(standing.outline.centre, widest_footprint(*kind) + object.length / 2);
        }
        found.push_back(standing);
    }
    if ((!facts.rails.empty() || !facts.tunnels.empty()) &&
        passes_within(stretch, disc.centre, disc.radius + 2 * mound_width))
        for (const Outline& outline : RoadCover(stretch).obstacles)
            found.push_back({outline, over_traffic});
}

} // namespace roadloom
