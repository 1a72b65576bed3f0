// How far apart entities and places are, straight or along the roads.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

/// An entity, or a place, which has no size and stands.
struct MeasuredBody {
    Pose pose;
    double z = 0;     ///< m
    double speed = 0; ///< m/s
    Vec2 centre;      ///< as in Entity
    BoxSize size;
    std::optional<RoadPosition> on_road;
};

MeasuredBody body_of(const Playing& playing, EntityIndex entity);
MeasuredBody body_of(const FoundPlace& place);

/// Two bodies on one axis, from the first one's reference point.
struct AxisSpans {
    Range own;            ///< m
    Range other;          ///< m
    double own_speed = 0; ///< m/s
    double other_speed = 0;

    bool is_other_beyond() const { return other.middle() > own.middle(); }
    /// m between them; 0 where they overlap.
    double gap() const { return std::max({0.0, other.low - own.high, own.low - other.high}); }
    /// m/s
    double closing_speed() const { return is_other_beyond() ? own_speed - other_speed : other_speed - own_speed; }
};

struct Separation {
    AxisSpans along;  ///< ahead as the entity faces
    AxisSpans across; ///< to its left
};

/// It goes by the entity's own axes where no road or trajectory leads to the other. Measuring::axis plays no part.
Separation separation_of(Playing& playing, EntityIndex entity, const MeasuredBody& other, const Measuring& measuring);

/// m in plan, between the boxes or the reference points.
double straight_distance(const MeasuredBody& a, const MeasuredBody& b, bool is_between_boxes);

/// m that an entity has to go as it faces until it is level with a place. Negative where that lies behind it.
double distance_to_go(Playing& playing, EntityIndex entity, AimedPlace& destination);

} // namespace roadloom
