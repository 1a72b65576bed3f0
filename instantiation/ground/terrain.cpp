#include "instantiation/ground/terrain.hpp"

namespace roadloom {
namespace {

/// How far `x` lies outside a range, and where it is clamped to.
struct Clamped {
    Sloped excess;
    Sloped inside;

    Clamped(Sloped x, Range range) : inside(x) {
        if (range.contains(x.value))
            return;
        inside = {range.clamp(x.value), {}};
        excess = x.value > range.high ? x - range.high : range.low - x;
    }
};

/// The nearest point of a chord or an area.
struct Level {
    Sloped d;
    Sloped z;
};

Level level_of(const Chord& chord, Vec2 point) {
    const Vec2 offset = point - chord.origin;
    const Clamped along({dot(offset, chord.axis), chord.axis}, {0, chord.length});
    const Clamped t({cross(chord.axis, offset), left_of(chord.axis)}, chord.across);
    const Sloped u = (1 / std::max(chord.length, 1e-6)) * along.inside;
    const Sloped bank = (chord.to.cross_slope - chord.from.cross_slope) * u + chord.from.cross_slope;
    return {hypot(along.excess, t.excess), (chord.to.z - chord.from.z) * u + bank * t.inside + chord.from.z};
}

Level level_in_outline(const Piece& area, Vec2 local) {
    const Area& shape = *area.area();
    const Vec2 offset = offset_from_area(shape, local);
    const double d = norm(offset);
    const Vec2 away = d > 0 ? offset / d : Vec2{};
    const Vec2 foot = local - offset;
    const bool is_at_corner =
        d > 0 && std::ranges::any_of(shape.outline, [&](Vec2 corner) { return distance(corner, foot) < 1e-9; });
    const Vec2 slope = is_at_corner ? Vec2{} : shape.gradient - dot(shape.gradient, away) * away;
    return {{d, area.placement.turn(away)},
            {area.placement.origin().z + dot(shape.gradient, foot), area.placement.turn(slope)}};
}

Level level_of(const Piece& area, Vec2 point) {
    const Area& shape = *area.area();
    const Vec2 local = area.placement.to_local(point);
    if (!shape.outline.empty())
        return level_in_outline(area, local);
    const Clamped x({local.x, area.placement.turn({1, 0})}, Range{}.widened(shape.width / 2));
    const Clamped y({local.y, area.placement.turn({0, 1})}, Range{}.widened(shape.length / 2));
    return {hypot(x.excess, y.excess),
            shape.gradient.x * x.inside + shape.gradient.y * y.inside + area.placement.origin().z};
}

/// m from the nearest road or area that no hill may cover, up to the distance at which that ceases to matter.
Sloped from_open_road(const CellStructures& near, Vec2 point) {
    Sloped least{hillside_run, {}};
    for (const Chord* chord : near.open_roads)
        if (chord->distance_to(point) < least.value)
            least = level_of(*chord, point).d;
    for (const Piece* area : near.open_areas)
        if (const Sloped d = level_of(*area, point).d; d.value < least.value)
            least = d;
    return least;
}

/// The highest of the tunnels' hills, m. So they merge across joins and bends.
Sloped hill_at(const CellStructures& near, Vec2 point) {
    const Sloped from_road = from_open_road(near, point);
    Sloped highest;
    for (const Chord* chord : near.tunnels)
        if (const double d = chord->distance_to(point);
            d < chord->hill.spread && chord->hill.height({d, {}}, from_road).value > highest.value)
            highest = chord->hill.height(level_of(*chord, point).d, from_road);
    return highest;
}

Sloped closeness(Sloped d, double reach) {
    return hold(d, reach) / (d + 1e-9);
}

/// m to the left for each m along a course whose lanes change. Beside a map, the land goes by the widest edge.
double edge_slope(const Chord& chord, Side side, double s) {
    constexpr double step = 0.01; // m
    const Road& road = chord.piece->road;
    if (chord.is_even || chord.piece->map() || road.has_constant_lanes())
        return 0;
    const Range along = Range{s, s}.widened(step).within({0, road.length()});
    const Range before = plan_edges(road, along.low);
    const Range after = plan_edges(road, along.high);
    return (side == Side::left ? after.high - before.high : after.low - before.low) / along.size();
}

/// How sure a height curve is of itself at d: not at all where it would cross its neighbours.
Sloped confidence(Sloped d, Sloped room) {
    return fall(d / room, 0.6, 0.95);
}

class TerrainPoint {
public:
    TerrainPoint(const Cell& cell, Vec2 point) : cell_(cell), point_(point) { find_closest(); }

    SurfacePoint evaluate(const std::function<Sloped()>& far_ground) {
        if (closest_.value <= 0)
            return {under_bridges(far_ground()), {}};
        for (const Chord* chord : cell_.beside)
            if (chord->from.is_passed_by(point_) && !chord->to.is_passed_by(point_))
                add_foot(*chord);
        for (const Chord* chord : cell_.ends) {
            if (chord->from.last && !chord->from.is_passed_by(point_))
                add_cap(*chord, chord->from, -1);
            if (chord->to.last && chord->to.is_passed_by(point_))
                add_cap(*chord, chord->to, 1);
        }
        const Sloped z = under_bridges(height(far_ground));
        return {cell_.structures->tunnels.empty() ? z : z + hill_at(*cell_.structures, point_), cover()};
    }

private:
    void find_closest() {
        for (const Piece* area : cell_.areas)
            if (const Sloped found = closeness(level_of(*area, point_).d, area->reach); found.value > closest_.value)
                closest_ = found;
        const Chord* best = nullptr;
        double most = closest_.value;
        double least = HUGE_VAL; // m to the best
        for (const auto& [chord, least_distance] : cell_.grounded) {
            if (least_distance * most >= 1)
                break;
            if (least_distance >= least && chord->reach <= best->reach)
                continue;
            const double d = chord->distance_to(point_);
            if (d * most >= 1 || (d >= least && chord->reach <= best->reach))
                continue;
            if (const double found = closeness({d, {}}, chord->reach).value; found > most) {
                most = found;
                least = d;
                best = chord;
            }
        }
        if (best != nullptr)
            closest_ = closeness(level_of(*best, point_).d, best->reach);
    }

    /// 1 for the closest road, and 0 for one that is `rival_ratio` times as far.
    Sloped share(Sloped its_closeness) const { return rise(its_closeness / closest_, 1 / rival_ratio, 0.95); }

    bool is_outweighed(double d) const { return d * closest_.value > rival_ratio; }

    void add_foot(const Chord& chord) {
        if (!chord.piece->lands[chord.road].exists || is_outweighed(chord.distance_to(point_) - 1))
            return;
        const RoadFoot foot = foot_on(chord, point_);
        const Range edges =
            chord.is_even ? chord.from.edges : plan_edges(chord.piece->roads()[chord.road], foot.s.value);
        const Side side = foot.t.value > edges.middle() ? Side::left : Side::right;
        const bool is_under = edges.contains(foot.t.value); // a bridge; or over a tunnel
        const Sloped edge =
            is_under ? foot.t : chain(edges.clamp(foot.t.value), edge_slope(chord, side, foot.s.value), foot.s);
        const Sloped d = sign_of(side) * (foot.t - edge);
        const Sloped u = (1 / (chord.to.s - chord.from.s)) * (foot.s - chord.from.s);
        const Sloped room = (chord.to.room[side] - chord.from.room[side]) * u + chord.from.room[side];
        add_relief(chord, side, foot.s, edge, d, confidence(d, room));
    }

    /// Past a road's end its last height curve swings round and dies away, as far as no other takes over.
    void add_cap(const Chord& chord, const ChordEnd& end, double outward) {
        const Clamped t({cross(end.tangent, point_ - end.position), left_of(end.tangent)}, end.edges);
        if (t.excess.value <= 0)
            return;
        const Side side = t.inside.value > end.edges.middle() ? Side::left : Side::right;
        const Sloped beyond = outward * Sloped{end.ahead(point_), end.tangent};
        const Sloped d = hypot(beyond, t.excess);
        Sloped strength = confidence(d, {end.room[side], {}});
        if (end.room_beyond)
            strength = strength - confidence(d, {(*end.room_beyond)[side], {}});
        if (!is_outweighed(d.value))
            add_relief(chord, side, {end.s, {}}, {t.inside.value, {}}, d, strength * fall(beyond / d, 0, 1));
    }

    void add_relief(const Chord& chord, Side side, Sloped s, Sloped edge, Sloped d, Sloped strength) {
        if (strength.value <= 0)
            return;
        const Land& land = chord.piece->lands[chord.road];
        // Where a map's road is narrower than at its widest, the land stays level for the rest.
        const double spare =
            chord.piece->map() ? std::abs((side == Side::left ? land.edges.high : land.edges.low) - edge.value) : 0;
        const ReliefSample relief = land.relief[side].sample(s.value, std::max(0.0, d.value - spare));
        const Sloped width = chain(relief.width, relief.width_slope, s) + 1e-9;
        const Sloped reach = relief.width > 200 ? 1.5 * width : width + 100; // reach_of_width
        const Sloped its_closeness = hold(d / reach, 1) / (d + 1e-9);
        const Sloped weight = strength * fall(d / width, 1, 1.5) * share(its_closeness);
        if (weight.value <= 0)
            return;
        Sloped above{relief.height, relief.slope_along * s.gradient + relief.slope_across * d.gradient};
        if (!chord.earthworks.empty())
            above = above + earthwork_height(chord.earthworks, side, s, d);
        relief_.add(road_height(*chord.piece, chord.road, s, edge) + above, weight);
        if (s.gradient != Vec2{} && d.value <= relief.width && (owner_.use == nullptr || d.value < owner_.d))
            owner_ = {&land.use[side], s.value, d.value,
                      chord.is_buried ? std::abs(edge.value - chord.from.edges.middle()) + roadside_belt : 0};
    }

    /// The level of the nearest edges, fading into the far ground.
    Sloped base(Sloped far) const {
        Blend blend;
        const auto add = [&](const Level& level, double reach, double length) {
            const Sloped left = hold(level.d, reach);
            const Sloped weight = share(left / (level.d + 1e-9));
            if (weight.value > 0)
                blend.add(left * (level.z - far), length * weight);
        };
        for (const Piece* area : cell_.areas)
            add(level_of(*area, point_), area->reach, area->area()->length);
        for (const auto& [chord, least_distance] : cell_.grounded) {
            if (is_outweighed(least_distance))
                break;
            const double d = chord->distance_to(point_);
            if (d < chord->reach && !is_outweighed(d / hold({d, {}}, chord->reach).value))
                add(level_of(*chord, point_), chord->reach, chord->length + 1e-6);
        }
        return far + blend.mean();
    }

    Sloped height(const std::function<Sloped()>& far_ground) const {
        if (relief_.weight.value >= 1)
            return relief_.mean();
        const Sloped below = base(far_ground());
        if (relief_.weight.value <= 0)
            return below;
        const Sloped showing = 1 - relief_.weight;
        return relief_.mean() + showing * showing * (below - relief_.mean());
    }

    Sloped under_bridges(Sloped z) const {
        if (cell_.bridges.empty() && cell_.structures->decks.empty())
            return z;
        const Sloped free = fall(closest_, 0.5, 3); // the terrain still meets every grounded edge
        const auto keep_under = [&](const Level& deck) {
            if (z.value > deck.z.value)
                z = z - free * fall(deck.d, 0, bridge_reach) * (z - deck.z);
        };
        for (const Chord* chord : cell_.bridges)
            keep_under(level_of(*chord, point_));
        for (const Deck* deck : cell_.structures->decks)
            keep_under(level_of(*deck->piece, point_));
        return z;
    }

    /// The land use of the nearest road, unless an area or a road's end is nearer.
    Cover cover() const {
        if (owner_.use == nullptr || (owner_.d - 1) * closest_.value > 1.05)
            return {};
        return owner_.use->cover(owner_.s, owner_.d + owner_.shift);
    }

    struct Owner {
        const LandUse* use = nullptr;
        double s = 0;
        double d = 0;
        double shift = 0; // m by which the land use has moved in, over a tunnel
    };

    const Cell& cell_;
    Vec2 point_;
    Sloped closest_; // 1/m
    Blend relief_;
    Owner owner_;
};

} // namespace

SurfacePoint terrain(const Cell& cell, Vec2 point, const std::function<Sloped()>& far_ground) {
    return TerrainPoint(cell, point).evaluate(far_ground);
}

} // namespace roadloom
