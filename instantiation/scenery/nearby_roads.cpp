#include "instantiation/scenery/nearby_roads.hpp"

#include "base/ranges.hpp"
#include "instantiation/pieces/stations.hpp"
#include "instantiation/pieces/structures.hpp"
#include "instantiation/roadside/map_objects.hpp"

namespace roadloom {
namespace {

constexpr double margin = 2 * chord_tolerance; // m around a road; less than the road_margin that proposals keep
constexpr double least_half_width = 2.75;      // m
constexpr double claim_without_land = 4;       // m
constexpr double nearer_by = 0.5;              // m, so that an object's own road never counts as a nearer one

// An object may give way to one that is two footprints off, which may give way to a road. That chain must stay
// within the road's reach, or a road that comes out of view would change an object in view.
constexpr double chain_of_influence = 2 * largest_footprint_radius + 5; // m

/// The rectangle around the road between two stations, over a part of their range of s.
Outline cover_of(const Station& from, const Station& to, Range s) {
    const double length = distance(from.position, to.position);
    const Vec2 axis = length > 1e-6 ? (to.position - from.position) / length : from.tangent;
    const double per_s = length / (to.s - from.s);
    const double skew = std::max(std::abs(cross(axis, from.tangent)), std::abs(cross(axis, to.tangent)));
    const Range edges = from.edges.including(to.edges.low).including(to.edges.high);
    const double wedge = skew * std::max(-edges.low, edges.high); // opens outside a bend
    return {from.position + per_s * (s.middle() - from.s) * axis + edges.middle() * left_of(axis), axis,
            per_s * s.size() / 2 + wedge + margin, edges.size() / 2 + margin};
}

std::vector<Range> without_tunnels(const LaidPiece& laid) {
    std::vector<Range> rest = laid.standing;
    for (const Range tunnel : laid.piece->model().facts.front().tunnels)
        rest = without(rest, tunnel);
    return rest;
}

/// Nothing stands close to a course's reference line, even on a side that has no strips.
std::vector<Outline> clearance_of(std::vector<Station> cuts, const std::vector<Range>& standing) {
    for (Station& cut : cuts)
        cut.edges = {-least_half_width, least_half_width};
    std::vector<Outline> taken;
    for (std::size_t i = 1; i < cuts.size(); ++i)
        if (const Range s{cuts[i - 1].s, cuts[i].s}; meets(standing, s))
            taken.push_back(cover_of(cuts[i - 1], cuts[i], s));
    return taken;
}

/// Nor does anything stand right beyond its end, where another road's scenery may come up to the barrier.
void add_room_at_ends(const LaidStretch& stretch, std::vector<Outline>& taken) {
    for (const Range standing : stretch.laid->standing)
        for (const double s : {standing.low, standing.high})
            if (stretch.s().contains(s))
                taken.push_back(Outline::disc(road_point(stretch.piece(), 0, s, 0).position.plan(), least_half_width));
}

/// The ground under a map's prisms, rails and tunnel mounds.
std::vector<Outline> built_on(const Piece& piece, const Stretch& stretch, const std::vector<Station>& cuts) {
    const RoadFacts& facts = piece.map()->facts[stretch.road];
    std::vector<Outline> taken;
    for (const MapObject& object : facts.objects)
        if (belongs_to(piece, stretch, object.s) && !scenery_kind(object))
            taken.push_back(bounds_of(piece, stretch.road, object));
    for (std::size_t i = 1; i < cuts.size(); ++i) {
        const Range s{cuts[i - 1].s, cuts[i].s};
        const auto add = [&](Range along, Range across) {
            Station from = cuts[i - 1];
            Station to = cuts[i];
            from.edges = to.edges = across;
            if (along.within(s).size() > 0)
                taken.push_back(cover_of(from, to, along.within(s)));
        };
        for (const MapRail& rail : facts.rails)
            add(rail.s, rail_across(rail, s.low)
                            .including(rail_across(rail, s.high).low)
                            .including(rail_across(rail, s.high).high));
        for (const Range tunnel : facts.tunnels)
            add(tunnel, cuts[i].edges.widened(mound_width));
    }
    return taken;
}

/// Whether an object lies beyond one of an outline's sides, when that is moved `inset` m in.
bool lies_outside(const std::vector<Vec2>& corners, const Outline& object, double inset = 0) {
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Vec2 side = corners[(i + 1) % corners.size()] - corners[i];
        const Vec2 outward = -left_of(side) / norm(side);
        if (dot(outward, object.centre - corners[i]) + inset >= object.extent(outward))
            return true;
    }
    return false;
}

} // namespace

std::vector<LaidStretch> stretches_reaching(const World& world, const Outline& land) {
    std::vector<LaidStretch> found;
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        if (land.distance_to(piece.centre) > piece.radius + piece.reach)
            continue;
        if (piece.area()) {
            found.push_back({&laid, 0});
            continue;
        }
        const double reach = piece.reach + piece.half_width();
        for (const std::size_t index : stretches_near(piece, land.centre, land.outer_radius() + reach)) {
            const auto [road, s] = piece.stretch(index);
            if (laid.stands({road, s}) &&
                land.distance_to(road_point(piece, road, s.middle(), 0).position.plan()) <= reach + s.size() / 2)
                found.push_back({&laid, index});
        }
    }
    return found;
}

RoadCover::RoadCover(const LaidStretch& stretch) : claim(stretch.piece().reach - chain_of_influence) {
    const Piece& piece = stretch.piece();
    if (piece.area()) {
        area = {piece.centre, piece.placement.turn({1, 0}), piece.area()->width / 2, piece.area()->length / 2};
        bounds = Outline::disc(piece.centre, area->outer_radius());
        for (const Vec2 corner : piece.area()->outline)
            corners.push_back(piece.placement.to_world(corner));
        return;
    }
    // The cuts are those of the whole stretch, so that a closure at its one end moves none at the other.
    const std::vector<Station> cuts = stations(piece, stretch.road(), stretch.s());
    bounds.centre = cuts[cuts.size() / 2].position;
    const auto add = [&](const std::vector<Range>& ranges, std::vector<Outline>& strips) {
        for (const Range range : ranges) {
            for (std::size_t i = 1; i < cuts.size(); ++i) {
                if (const Range s = range.within({cuts[i - 1].s, cuts[i].s}); s.size() > 0)
                    strips.push_back(cover_of(cuts[i - 1], cuts[i], s));
            }
        }
    };
    if (piece.map())
        obstacles = built_on(piece, piece.stretch(stretch.index), cuts);
    else if (std::ranges::any_of(
                 cuts, [](const Station& cut) { return std::min(-cut.edges.low, cut.edges.high) < least_half_width; }))
        obstacles = clearance_of(cuts, without_tunnels(*stretch.laid));
    if (piece.course())
        add_room_at_ends(stretch, obstacles);
    if (!piece.lands[stretch.road()].exists)
        claim = claim_without_land;
    const std::vector<Range> open = in_the_open(*stretch.laid, stretch.road());
    std::vector<Range> rest = with_land(*stretch.laid, stretch.road());
    for (const Range range : open)
        rest = without(rest, range);
    add(open, grounded);
    add(rest, unpaved);
    add(stretch.laid->bridges_on(stretch.road()), obstacles);
    for (const std::vector<Outline>* strips : {&grounded, &unpaved, &obstacles})
        for (const Outline& strip : *strips)
            bounds.radius = std::max(bounds.radius, distance(strip.centre, bounds.centre) + strip.outer_radius());
}

bool leave_room(NearbyRoads roads, const Outline& object, double d) {
    const double radius = object.outer_radius();
    return std::ranges::none_of(roads, [&](const RoadCover* road) {
        const double claim = std::min(d - nearer_by, road->claim);
        if (road->bounds.distance_to(object.centre) > std::max(claim, radius))
            return false;
        const auto overlaps = [&](const Outline& strip) { return overlap(object, strip); };
        const auto displaces = [&](const Outline& strip) {
            const double gap = strip.distance_to(object.centre);
            return gap < claim || (gap < radius && overlaps(strip));
        };
        const auto claims = [&](const Outline& strip) { return strip.distance_to(object.centre) < claim; };
        return std::ranges::any_of(road->grounded, displaces) || std::ranges::any_of(road->unpaved, claims) ||
               std::ranges::any_of(road->obstacles, overlaps) ||
               (road->area && overlaps(*road->area) && !lies_outside(road->corners, object));
    });
}

bool leave_room_for_placed(NearbyRoads roads, const Outline& object, double d) {
    const auto runs_through = [&](const Outline& strip) {
        return strip.distance_to(object.centre) < d - nearer_by && overlap(object, strip);
    };
    const auto surrounds = [&](Outline area) {
        area.half_length -= nearer_by;
        area.half_width -= nearer_by;
        return area.distance_to(object.centre) == 0;
    };
    return std::ranges::none_of(roads, [&](const RoadCover* road) {
        return std::ranges::any_of(road->grounded, runs_through) ||
               (road->area && surrounds(*road->area) && !lies_outside(road->corners, {object.centre}, nearer_by));
    });
}

} // namespace roadloom
