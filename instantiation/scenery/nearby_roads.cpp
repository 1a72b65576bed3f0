#include "instantiation/scenery/nearby_roads.hpp"

#include "instantiation/ranges.hpp"
#include "instantiation/stations.hpp"

namespace roadloom {
namespace {

constexpr double margin = 2 * chord_tolerance; // m around a road; less than the road_margin that proposals keep
constexpr double nearer_by = 0.5;              // m, so that an object's own road never counts as a nearer one

// An object may give way to one that is two footprints off, which may give way to a road. That chain must stay
// within the road's reach, or a road that comes out of view would change an object in view.
constexpr double chain = 2 * largest_footprint_radius + 5; // m

/// The rectangle around the road between two stations, over a part of their range of s.
Outline cover_of(const Station& from, const Station& to, Range s) {
    const double length = distance(from.position, to.position);
    const Vec2 axis = length > 1e-6 ? (to.position - from.position) / length : from.tangent;
    const double per_s = length / (to.s - from.s);
    const double skew = std::max(std::abs(cross(axis, from.tangent)), std::abs(cross(axis, to.tangent)));
    const double wedge = skew * std::max(-from.edges.low, from.edges.high); // opens outside a bend
    return {from.position + per_s * (s.middle() - from.s) * axis + from.edges.middle() * left_of(axis), axis,
            per_s * s.size() / 2 + wedge + margin, from.edges.size() / 2 + margin};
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
            const Range s = stretch_range(piece.road, index);
            if (meets(laid.standing, s) &&
                land.distance_to(road_point(piece, 0, s.middle(), 0).position.plan()) <= reach + s.size() / 2)
                found.push_back({&laid, index});
        }
    }
    return found;
}

NearbyRoads::NearbyRoads(std::span<const LaidStretch> stretches) {
    for (const LaidStretch& stretch : stretches) {
        const Piece& piece = stretch.piece();
        if (const Area* area = piece.area())
            areas_.push_back({piece.centre, piece.placement.turn({1, 0}), area->width / 2, area->length / 2});
        else
            add_course(stretch);
    }
}

void NearbyRoads::add_course(const LaidStretch& stretch) {
    // The cuts are those of the whole stretch, so that a closure at its one end moves none at the other.
    const std::vector<Station> cuts = stations(stretch.piece(), 0, stretch.s());
    const auto add = [&](const std::vector<Range>& ranges, std::vector<Strip>& strips) {
        for (const Range range : ranges) {
            for (std::size_t i = 1; i < cuts.size(); ++i) {
                if (const Range s = range.within({cuts[i - 1].s, cuts[i].s}); s.size() > 0) {
                    const Outline outline = cover_of(cuts[i - 1], cuts[i], s);
                    strips.push_back({outline, outline.outer_radius(), stretch.piece().reach - chain});
                }
            }
        }
    };
    add(stretch.laid->grounded(), grounded_);
    add(stretch.laid->bridges, bridges_);
}

bool NearbyRoads::leave_room(const Outline& object, double d) const {
    const double radius = object.outer_radius();
    const auto is_in_way = [&](const Strip& strip, double claim) {
        const Vec2 offset = object.centre - strip.outline.centre;
        const double furthest = std::max(claim, radius) + strip.outer_radius;
        return dot(offset, offset) < furthest * furthest &&
               (strip.outline.distance_to(object.centre) < claim || overlap(object, strip.outline));
    };
    return std::ranges::none_of(
               grounded_, [&](const Strip& strip) { return is_in_way(strip, std::min(d - nearer_by, strip.claim)); }) &&
           std::ranges::none_of(bridges_, [&](const Strip& strip) { return is_in_way(strip, 0); }) &&
           std::ranges::none_of(areas_, [&](const Outline& area) { return overlap(object, area); });
}

bool NearbyRoads::leave_room_for_placed(const Outline& object, double d) const {
    const auto runs_through = [&](const Strip& strip) {
        return strip.outline.distance_to(object.centre) < d - nearer_by && overlap(object, strip.outline);
    };
    const auto surrounds = [&](Outline area) {
        area.half_length -= nearer_by;
        area.half_width -= nearer_by;
        return area.distance_to(object.centre) == 0;
    };
    return std::ranges::none_of(grounded_, runs_through) && std::ranges::none_of(areas_, surrounds);
}

} // namespace roadloom
