// Rails, and what moves at a level crossing.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/mesh.hpp"
#include "instantiation/scenery/railway.hpp"
#include "instantiation/scenery/scenery.hpp"

namespace roadloom {

/// A length of track, or the portal at its end. It reaches `depth` m below its position.
void add_track(Mesh& mesh, const SceneryObject& part, double depth, bool with_sleepers);

/// A post with a light and the drive of a half barrier.
struct BarrierPost {
    Placement place; ///< on the road's surface, with x the way that its traffic goes
    double boom = 0; ///< m along y from the post to the boom's tip

    Vec3 pivot() const { return place.to_world(Vec3{0, 0, 1}); }
    Vec3 amber_lamp() const { return place.to_world(Vec3{-1.62, 0, 1.35}); }
};

/// One for each direction that has lanes.
std::vector<BarrierPost> barrier_posts(const Piece& piece, const LevelCrossing& crossing);

/// `lowered` runs from 0 for upright to 1 for level.
void add_boom(Mesh& mesh, const BarrierPost& post, double lowered);

/// What is out of the tunnels of a train, `time` s after the lights have turned red.
void add_train(Mesh& mesh, Ground& ground, const Track& track, const LevelCrossing& crossing, double time);

} // namespace roadloom
