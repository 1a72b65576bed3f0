#include "instantiation/ground/nearest_road.hpp"

#include "instantiation/ground/paving.hpp"

#include <limits>

namespace roadloom {
namespace {

constexpr double same_level = 1; // m

struct Candidate {
    NearestRoad road;
    double z = 0; // m, of the surface
};

Candidate on_chord(const Chord& chord, Vec2 point) {
    const Piece& piece = *chord.piece;
    const Road& road = piece.roads()[chord.road];
    const Vec2 local = piece.placement.to_local(point);
    const Range s{chord.from.s, chord.to.s};
    const RoadCoordinates at = road.coordinates(local, road.line->closest(local, s), s);
    const double t = road.edges(at.s).clamp(at.t);
    const double gap =
        norm({at.miss > 0.002 ? at.miss : 0, std::abs(at.t - t) > 1e-6 ? road.plan_share(at.s) * (at.t - t) : 0});
    const auto slice = gap == 0 ? road.lane_at(at.s, t) : std::nullopt;
    return {{{piece.id, chord.road, at.s, at.t, 0}, gap, slice ? slice->lane->id : 0},
            piece.placement.origin().z + road.height(at.s, t)};
}

/// Of an area's overlapping roads: a driving lane before other asphalt before the rest, then the nearest line.
Candidate in_area(const std::vector<Chord>& chords, Vec2 point) {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Chord& chord : chords)
        nearest = std::min(nearest, chord.distance_to(point));
    const auto rank = [](const Piece& piece, const NearestRoad& road) {
        const auto slice = piece.roads()[road.position.road].lane(road.position.s, road.lane);
        const LaneType type = slice ? slice->lane->type : LaneType::verge;
        return std::tuple(road.distance, type != LaneType::driving, surface_of(type), std::abs(road.position.t));
    };
    std::optional<Candidate> best;
    for (const Chord& chord : chords) {
        if (chord.distance_to(point) > nearest + 2)
            continue;
        const Candidate found = on_chord(chord, point);
        if (!best || rank(*chord.piece, found.road) < rank(*chord.piece, best->road))
            best = found;
    }
    return *best;
}

class Search {
public:
    Search(Vec2 point, std::optional<double> z, double inset) : point_(point), z_(z), inset_(inset) {}

    void add_area(RoadIndex& index, const LaidPiece& laid) {
        const double d = distance_to_area(*laid.piece, point_);
        if (d <= laid.piece->reach - inset_ && d <= bound_ && !laid.piece->roads().empty()) {
            bound_ = d;
            areas_.push_back({&index.chords(laid, 0), d});
        }
    }

    /// Returns whether the point lies on one of the map's lanes.
    bool add_lane(const Piece& piece) {
        const Map& map = *piece.map();
        const double base = piece.placement.origin().z;
        const auto place =
            map.locator.locate(map.roads, piece.placement.to_local(point_), z_ ? std::optional(*z_ - base) : z_);
        if (place) {
            on_maps_.push_back(
                {{{piece.id, place->road, place->s, place->t}, 0, place->lane.lane->id}, base + place->z});
            bound_ = 0;
        }
        return place.has_value();
    }

    void add_stretches(RoadIndex& index, const LaidPiece& laid) {
        const Piece& piece = *laid.piece;
        const double radius = std::min(bound_ + slack, piece.reach - inset_);
        for (const std::size_t stretch : stretches_near(piece, point_, radius + piece.half_width())) {
            for (const Chord& chord : index.chords(laid, stretch)) {
                const double d = chord.distance_to(point_);
                if (d > std::min(bound_, piece.reach - inset_) + slack)
                    continue;
                chords_.push_back({&chord, d});
                if (d < piece.reach - inset_)
                    bound_ = std::min(bound_, d);
            }
        }
    }

    std::optional<NearestRoad> finish() const {
        Candidate best;
        const auto consider = [&](const Candidate& found) {
            if (best.road.position.piece == 0 || is_better(found, best))
                best = found;
        };
        for (const Candidate& found : on_maps_)
            consider(found);
        for (const auto& [chord, d] : chords_)
            if (d <= bound_ + slack)
                if (const Candidate found = on_chord(*chord, point_);
                    found.road.distance <= chord->piece->reach - inset_)
                    consider(found);
        for (const auto& [chords, d] : areas_) {
            if (d > bound_)
                continue;
            Candidate found = in_area(*chords, point_);
            found.road.distance = d;
            consider(found);
        }
        if (best.road.position.piece == 0)
            return std::nullopt;
        best.road.position.h = z_ ? *z_ - best.z : 0;
        return best.road;
    }

private:
    // How much nearer than its rectangle a chord's road can be, with the wedge outside a bend.
    static constexpr double slack = 2; // m

    bool is_better(const Candidate& a, const Candidate& b) const {
        if (a.road.distance != 0 || b.road.distance != 0)
            return a.road.distance < b.road.distance;
        if (std::abs(a.z - b.z) > same_level)
            return z_ ? std::abs(a.z - *z_) < std::abs(b.z - *z_) : a.z < b.z;
        return miss(a) < miss(b) - 1e-9;
    }

    /// How far from the point a candidate's own s and t lead: up to a seam's width, at the end of a chord.
    double miss(const Candidate& candidate) const {
        const RoadPosition& at = candidate.road.position;
        for (const auto& [chord, d] : chords_)
            if (chord->piece->id == at.piece)
                return distance(road_point(*chord->piece, at.road, at.s, at.t).position.plan(), point_);
        return 0;
    }

    template <typename T>
    struct Nearby {
        const T* thing = nullptr;
        double d = 0;
    };

    Vec2 point_;
    std::optional<double> z_;
    double inset_;
    double bound_ = std::numeric_limits<double>::infinity(); // the nearest road is no further off
    std::vector<Candidate> on_maps_;
    std::vector<Nearby<Chord>> chords_;
    std::vector<Nearby<std::vector<Chord>>> areas_;
};

} // namespace

std::optional<NearestRoad> find_nearest_road(RoadIndex& index, Vec2 point, std::optional<double> z, double inset) {
    index.cell_at(point); // lets the index forget what is far off
    Search search(point, z, inset);
    for (const LaidPiece* laid : index.pieces_around(point)) {
        if (laid->piece->area())
            search.add_area(index, *laid);
        else if (!laid->piece->map() || !search.add_lane(*laid->piece))
            search.add_stretches(index, *laid);
    }
    return search.finish();
}

} // namespace roadloom
