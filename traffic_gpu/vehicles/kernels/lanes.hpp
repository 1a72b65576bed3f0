// The lanes as flat arrays. A lane's s is arc length along its middle, in the direction of travel.
#pragma once

#include "instantiation/roadside/signal_phase.hpp"
#include "network/roads/lane_graph.hpp"
#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

/// A lane is made of cubic pieces of equal length, each between two knots.
struct Knot {
    std::array<float, 3> place{};   ///< m from the lane's origin
    std::array<float, 3> tangent{}; ///< a unit vector
    float bank = 0;                 ///< rad, left side up
    float speed = 0;                ///< m/s that the limit and the bends ahead in this lane allow
    float swing = 0;                ///< m to the left by which a truck keeps clear of the oncoming lane in a tight bend
};

enum class ZoneKind : std::uint8_t {
    fork,     ///< the lanes part; whoever is ahead is followed
    zipper,   ///< they merge; whoever is nearer goes first
    joining,  ///< they merge in a junction; whoever was let in first goes first
    crossing, ///< the same, and one at a time
};

/// Where vehicles on a lane could touch those on another.
struct Zone {
    Index foe = none;
    float from = 0; ///< m of s
    float to = 0;
    float foe_from = 0; ///< m of the foe's s
    float foe_to = 0;
    float shift = 0; ///< m to add to the foe's s for the place alongside; not at a crossing
    ZoneKind kind = ZoneKind::crossing;
    bool yields = false;
};

/// How far a vehicle can get from a lane, from worst to best. Where all lanes are `blocked` further on, it queues.
enum class Reachability : std::uint8_t { stranded, turning_place, turning_later, blocked, way_on };

using lane_side::inward;
using lane_side::outward;
inline constexpr int both_sides = 2;

using Links = FixedList<Index, 6>;

/// A place in a lane where vehicles stop for pedestrians.
struct Hold {
    enum class Kind : std::uint8_t {
        asked,  ///< they wait, and whoever can stop in comfort does
        sudden, ///< one steps out, and whoever can stop at all does
        firm,   ///< they are on the road, and all can stop
    };

    float s = 0; ///< m that no front may pass
    Kind kind = Kind::asked;

    friend bool operator==(Hold, Hold) = default;
};

/// What the host asks of the ambient vehicles in a lane.
struct Guidance {
    float pace = 1;            ///< multiplies their preferred speed; in a reserved lane, the least share of the limit
    bool is_reserved = false;  ///< for a staged event: they leave it where they can, and none changes into it
    bool is_preferred = false; ///< at a fork, so that nobody waits there to turn
    std::int8_t leave_to = -1; ///< in a lane that a sign closes, and before it: the side to which they leave it
    bool is_last_open = false; ///< the sign stands at its end
    float limit = 1000;        ///< m/s that a sign shows
    FixedList<Hold, 3> holds;  ///< for the driver and actors too

    friend bool operator==(const Guidance&, const Guidance&) = default;
};

struct FlatLane {
    float length = 0; ///< m; 0 for a free place in the array
    float speed = 0;  ///< m/s at its first knot
    float line = -1;  ///< m of s of its stop line, which takes a reservation; negative for none
    float clear = 0;  ///< m of s beyond which a vehicle is out of the way of all others
    Index first_knot = 0;
    Index first_zone = 0;
    std::uint16_t pieces = 0;
    std::uint16_t zones = 0;

    Reachability reachability = Reachability::stranded;
    bool takes_trucks = false;      ///< they fit, and can go on from here
    bool is_sink = false;           ///< it ends out of view, where vehicles drive off
    std::int8_t changes_needed = 0; ///< lanes to move outward, or if negative inward, before its end
    std::int8_t ending_beside = -1; ///< the side on which a lane ends into this one, or `both_sides`
    std::int8_t turn = 0;           ///< 1 where it turns off left, -1 right
    std::uint8_t appeal = 1;        ///< its weight at a fork
    std::uint8_t branch = 0;        ///< not 0 in a lane that opens for a turn or an exit: a number for the draw
    std::int8_t ring_way = -1;      ///< in a lane of a roundabout's ring: which of `next` goes on round
    bool must_stop = false;
    bool is_turning_place = false;
    bool is_cut_short = false;      ///< a closure, an obstacle or a course's taper ends it
    std::int8_t ends_towards = -1;  ///< shortly before such an end: the side to which it must be left
    std::uint8_t pockets = 0;       ///< a bit for each side on which a turn pocket lies
    std::array<bool, 2> is_solid{}; ///< the line to each neighbour
    std::array<Index, 2> beside{none, none};
    Index crossed_by = none; ///< a turning place that lies across it, and is seldom used
    Links next;
    Links previous;
    Index signal = none; ///< into LaneArrays::aspects
    Guidance guidance;
    Index shared_with = none;       ///< in one-way working, the oncoming lane that lies in its place
    float width = 0;                ///< m, at its narrowest
    std::array<double, 3> origin{}; ///< m, in the world

    ON_DEVICE bool has_line() const { return line >= 0; }
    ON_DEVICE bool is_on_ring() const { return ring_way >= 0; }
    ON_DEVICE bool has_ending_on(int side) const { return ending_beside == side || ending_beside == both_sides; }
    ON_DEVICE bool ends_soon() const { return ends_towards >= 0 || guidance.leave_to >= 0; }
    ON_DEVICE bool is_plain() const { return zones == 0 && !has_line(); }

    friend bool operator==(const FlatLane&, const FlatLane&) = default;
};

struct LaneArrays {
    const FlatLane* lanes = nullptr;
    const Knot* knots = nullptr;
    const Zone* zones = nullptr;
    const Aspect* aspects = nullptr; ///< what each group of lights shows in this step
};

template <typename Real>
struct LanePoint {
    std::array<Real, 3> place;   ///< m
    std::array<Real, 3> tangent; ///< nearly a unit vector
    Real bank;
    Real swing = 0;
};

/// On `pieces` pieces of `length` m in all. Beyond the ends it runs straight on.
template <typename Real>
ON_DEVICE LanePoint<Real> point_on(const Knot* knots, int pieces, Real length, Real s) {
    const Real step = length / static_cast<Real>(pieces);
    const Real within = bounded<Real>(s, 0, length);
    const int piece = lesser(static_cast<int>(within / step), pieces - 1);
    const Real u = within / step - static_cast<Real>(piece);
    const Knot& from = knots[piece];
    const Knot& to = knots[piece + 1];
    LanePoint<Real> point{{}, {}, from.bank + u * (to.bank - from.bank), from.swing + u * (to.swing - from.swing)};
    for (int axis = 0; axis < 3; ++axis) {
        const Real chord = (static_cast<Real>(to.place[axis]) - from.place[axis]) / step;
        const Real first = from.tangent[axis];
        const Real second = 3 * chord - 2 * first - to.tangent[axis];
        const Real third = first + to.tangent[axis] - 2 * chord;
        point.tangent[axis] = first + u * (2 * second + 3 * u * third);
        point.place[axis] =
            from.place[axis] + step * u * (first + u * (second + u * third)) + (s - within) * point.tangent[axis];
    }
    return point;
}

/// Relative to `origin`, so that single precision will do anywhere in the world.
template <typename Real>
ON_DEVICE LanePoint<Real> lane_point(const LaneArrays& arrays, Index index, Real s,
                                     const std::array<double, 3>& origin) {
    const FlatLane& lane = arrays.lanes[index];
    LanePoint<Real> point = point_on<Real>(arrays.knots + lane.first_knot, lane.pieces, lane.length, s);
    for (int axis = 0; axis < 3; ++axis)
        point.place[axis] += static_cast<Real>(lane.origin[axis] - origin[axis]);
    return point;
}

/// m/s
ON_DEVICE float speed_at(const LaneArrays& arrays, const FlatLane& lane, float s) {
    if (lane.pieces == 1)
        return lane.speed;
    const float along = bounded(s / lane.length, 0.0F, 1.0F) * static_cast<float>(lane.pieces);
    const int piece = lesser(static_cast<int>(along), lane.pieces - 1);
    const Knot* from = arrays.knots + lane.first_knot + piece;
    return from[0].speed + (along - static_cast<float>(piece)) * (from[1].speed - from[0].speed);
}

} // namespace roadloom::traffic
