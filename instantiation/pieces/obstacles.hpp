// The things that stand on the roads of a world.
#pragma once

#include "base/fields.hpp"
#include "instantiation/pieces/world.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

/// Valid for as long as its piece is.
struct PlacedObstacle {
    const Piece* piece = nullptr;
    std::size_t road = 0;
    const Obstacle* thing = nullptr;
    Vec3 position; ///< m: on the road, under the middle of its box
    Vec2 axis;     ///< a unit vector along its length

    /// Its index among its road's.
    std::size_t number() const;
    /// "piece:road:number". It never changes, and no other obstacle of the drive has it.
    std::string id() const;
    Outline outline() const { return {position.plan(), axis, thing->length / 2, thing->width / 2}; }
};

/// All are computed.
Fields fields_of(const PlacedObstacle& obstacle);
/// The same, of none in particular.
Fields obstacle_fields();

/// A user's model that is drawn in an obstacle's place.
struct PlacedModel {
    std::shared_ptr<const Model> model;
    Vec3 position;
    double heading = 0; ///< rad
};

/// Whether a formula has left the road long enough for it. A hump or a pothole needs room for all of its length.
bool has_room_for(const Piece& piece, const Obstacle& thing);
PlacedObstacle placed(const Piece& piece, std::size_t road, const Obstacle& thing);

/// Those on what stands of a stretch.
std::vector<PlacedObstacle> obstacles_on(const LaidPiece& laid, std::size_t stretch);

/// Those whose box comes within `radius` m of a point, in the order of their pieces, roads and s.
std::vector<PlacedObstacle> obstacles_within(const World& world, Vec2 point, double radius);

/// For one who asks in every step, from nearly the same place.
class NearObstacles {
public:
    /// All within the radius, and some just beyond. Valid until the next call, and for as long as the world is.
    const std::vector<PlacedObstacle>& around(const World& world, Vec2 point, double radius);

private:
    std::weak_ptr<const std::vector<LaidPiece>> pieces_;
    Vec2 centre_;
    double radius_ = 0; // m
    std::vector<PlacedObstacle> found_;
};

} // namespace roadloom
