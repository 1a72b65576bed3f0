// The roads of a world, cut into chords that the ground is worked out from.
#pragma once

#include "instantiation/ground/earthworks.hpp"
#include "instantiation/pieces/stations.hpp"
#include "instantiation/pieces/structures.hpp"

namespace roadloom {

/// How far a map's road that has no land shapes the ground, m.
inline constexpr double reach_without_land = 40;

/// One end of a chord.
struct ChordEnd : Station {
    /// The d at which height curves on the inner side of a bend would cross, m. It changes gently along the road.
    Sides<double> room;
    /// The terrain meets this piece's road no further than here.
    bool last = false;
    /// At the last end: the room of the course that carries on, if one does.
    std::optional<Sides<double>> room_beyond;
    /// Zero, or the least number above it, so that two joined courses never both claim the line between them.
    double threshold = 0;

    /// m from the cut across the road, towards greater s.
    double ahead(Vec2 point) const { return dot(point - position, tangent); }
    bool is_passed_by(Vec2 point) const { return ahead(point) >= threshold; }
};

struct Chord {
    enum class Role {
        grounded, ///< of a course or a map, which the land starts from
        bridge,
        tunnel,
        inlay, ///< of a road in an area
    };

    // A rectangle just inside the road. These fields come first, as most queries read nothing else.
    Vec2 origin;
    Vec2 axis;
    double length = 0; ///< m
    Range across;      ///< m to the left of the axis
    double reach = 0;  ///< m

    Range outer; ///< m to the left of the axis, beyond which there is no road

    Role role = Role::grounded;
    /// False for the land over a tunnel, and for that under a bridge, whose heights are those of the valley's floor.
    bool is_paved = true;
    bool is_buried = false; ///< it is the land over a tunnel
    bool is_even = false;   ///< its edges stay where they are
    const Piece* piece = nullptr;
    std::size_t road = 0;
    ChordEnd from;
    ChordEnd to;

    std::vector<Earthwork> earthworks; ///< of a grounded one
    Bore bore;                         ///< of a tunnel
    Hill hill;                         ///< likewise; without any spread where it has none

    /// m from the rectangle.
    double distance_to(Vec2 point) const {
        const double along = dot(point - origin, axis);
        const double t = cross(axis, point - origin);
        return norm({along - std::clamp(along, 0.0, length), t - across.clamp(t)});
    }
};

/// Where a point lies beside a road, along it and to its left in plan.
struct RoadFoot {
    Sloped s;
    Sloped t;
};

/// The edges of a road in plan, m to the left of its reference line.
Range plan_edges(const Road& road, double s);

/// The point's foot on the exact curve, within the chord's range of s.
RoadFoot foot_on(const Chord& chord, Vec2 point);

/// The height of a road's surface, m. `t` is in plan.
Sloped road_height(const Piece& piece, std::size_t road, Sloped s, Sloped t);

/// The chords of one stretch of a course or a map, or of all roads of an area.
std::vector<Chord> make_chords(const World& world, const LaidPiece& laid, std::size_t stretch);

} // namespace roadloom
