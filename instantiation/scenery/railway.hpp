// The track of a level crossing, as it runs off into the land.
#pragma once

#include "instantiation/scenery/nearby_roads.hpp"

namespace roadloom {

inline constexpr double track_part_length = 8; ///< m

/// The straight line of a track. Distances along it count to the left of the road's reference line.
struct Track {
    Vec2 origin;
    Vec2 left;
    Range road; ///< m along it that the road covers
    Range all;  ///< m along it between the middles of its two portals

    Vec2 at(double along) const { return origin + along * left; }
};

/// It ends within the landscape's width, and before any other road. Where there is no room even for a portal on one
/// side, it ends at the road's edge.
Track track_of(const Piece& piece, const LevelCrossing& crossing, NearbyRoads roads);
/// The same among all the roads of a world.
Track track_of(const World& world, const Piece& piece, const LevelCrossing& crossing);

/// The lengths of track beside the road, which head away from it, and the portal at each end.
std::vector<std::pair<ObjectLook, Pose>> parts_of(const Track& track);

/// The crossings of a stretch where its road stands on the ground.
std::vector<LevelCrossing> crossings_on(const LaidStretch& stretch);

} // namespace roadloom
