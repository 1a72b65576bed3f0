// The roads that have a say in which objects stand on some land.
#pragma once

#include "instantiation/pieces/world.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

/// One stretch of a course or a map, or all of an area.
struct LaidStretch {
    const LaidPiece* laid = nullptr;
    std::size_t index = 0;

    const Piece& piece() const { return *laid->piece; }
    std::size_t road() const { return piece().stretch(index).road; }
    Range s() const { return piece().stretch(index).s; }
};

/// The stretches and areas that stand, in part at least, and whose reach may touch the land. Sorted.
std::vector<LaidStretch> stretches_reaching(const World& world, const Outline& land);

/// A stretch or an area as rectangles that cover it.
struct RoadCover {
    explicit RoadCover(const LaidStretch& stretch);

    Outline bounds;   ///< a disc around all of them
    double claim = 0; ///< m from a grounded one within which it takes the land from roads that are further off
    std::vector<Outline> grounded;
    std::vector<Outline> unpaved;   ///< the land over a course's tunnels and under its own bridges
    std::vector<Outline> obstacles; ///< bridges, and the tunnels and all else that a map builds beside its roads
    std::optional<Outline> area;    ///< the rectangle that holds it
    std::vector<Vec2> corners;      ///< of its outline, anticlockwise, where that is no such rectangle
};

using NearbyRoads = std::span<const RoadCover* const>;

/// Whether an object that its own road proposes `d` m from its edge may stand here: it is clear of every road,
/// bridge and area, and no road on the ground is nearer than its own.
bool leave_room(NearbyRoads roads, const Outline& object, double d);

/// The same for an object that the experimenter placed. It gives way only to an area around its centre, and to a
/// road on the ground that it stands on and that is nearer than its own.
bool leave_room_for_placed(NearbyRoads roads, const Outline& object, double d);

} // namespace roadloom
