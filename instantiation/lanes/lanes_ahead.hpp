// The lanes that lead on from a place, across pieces.
#pragma once

#include "instantiation/pieces/world.hpp"
#include "scenario/model/exits.hpp"

#include <functional>

namespace roadloom {

/// A place in a driving lane. Travel is in the lane's direction.
struct LanePosition {
    PieceId piece = 0;
    std::size_t road = 0;
    int lane = 0;
    double s = 0;                      ///< m
    std::size_t route = 0;             ///< index into Area::routes, or into Map::carriageways
    std::optional<std::size_t> onward; ///< on a map: the carriageway that follows, once it is chosen
};

/// A stretch of one lane of one road.
struct LaneLeg {
    const Piece* piece = nullptr;
    LanePosition from;
    double to_s = 0; ///< m
    /// The port by which the piece before was left, if the leg starts a piece.
    std::optional<PiecePort> through;
    bool follows_choice = false; ///< the ExitChooser was asked at its start
    double change_length = 0;    ///< m before its start in which its lane is changed into; 0 where that is left open

    double length() const { return std::abs(to_s - from.s); }
    const Road& road() const { return piece->roads()[from.road]; }
    /// The s that lies `along` m into the leg.
    double s_at(double along) const { return from.s + std::copysign(along, to_s - from.s); }
    /// The middle of the lane at an s, with the heading and the curvature of travel.
    RoadPoint point(double s) const;
};

struct LanesAhead {
    /// End to end, but for a step sideways where an area's exit is reached only from another lane, or
    /// where a lane ends or leads elsewhere.
    std::vector<LaneLeg> legs;
    bool dead_end = false; ///< the lanes end before the distance asked for
};

/// Picks one of an area's exits, for a driver who enters by `entry`. On a map, `entry` and the exits are
/// carriageways. It is asked only where there are several.
using ExitChooser =
    std::function<std::size_t(const LaidPiece& area, std::size_t entry, std::span<const std::size_t> exits)>;

/// The legs hold for as long as the world's pieces do. `distance` is in m of s. They run through closures and
/// obstacles: see detours.hpp for a way round.
LanesAhead lanes_ahead(const World& world, const LanePosition& from, double distance, const ExitChooser& choose);

/// Shortens the legs from `first` on to `length` m. Returns what is left of that after them.
double cut_off(std::vector<LaneLeg>& legs, std::size_t first, double length);

/// For a driver in an area who has not chosen yet: the same place, on a route to the exit that they pick from those
/// that their lane still leads to. Elsewhere, lanes_ahead() asks for the choice in time.
LanePosition with_exit(const LaidPiece& area, const LanePosition& at, const ExitChooser& choose);

/// The driving lane nearest to a place, preferring those that run with `heading`. Nothing where there is none.
std::optional<LanePosition> nearest_lane(const Piece& piece, const RoadPosition& near, Pose pose);

} // namespace roadloom
