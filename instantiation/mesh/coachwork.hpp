// The parts that cars, trucks and buses are made of, in the axes of vehicle_mesh.hpp.
#pragma once

#include "instantiation/mesh/mesh.hpp"

namespace roadloom {

inline constexpr Paint tyre_rubber{{26, 26, 28}};
inline constexpr Paint wheel_hub{{168, 170, 174}};
inline constexpr Paint underside{{30, 31, 33}};
inline constexpr Paint number_plate{{225, 225, 215}};

/// A level cut through a body: from `back` to `front` along x, and `half` to either side.
struct BodyDeck {
    double z = 0;
    double back = 0;
    double front = 0;
    double half = 0;

    Vec3 corner(bool at_front, double side) const { return {at_front ? front : back, side * half, z}; }
    BodyDeck towards(const BodyDeck& other, double share) const {
        return {std::lerp(z, other.z, share), std::lerp(back, other.back, share), std::lerp(front, other.front, share),
                std::lerp(half, other.half, share)};
    }
};

void add_body_walls(Mesh& mesh, const BodyDeck& low, const BodyDeck& high, Paint paint, bool has_top);

/// An upright rectangle across the vehicle, facing away from its middle.
void add_body_panel(Mesh& mesh, Vec3 middle, Vec2 size, Paint paint);

/// An upright rectangle along the vehicle, facing away from its middle. All are in m.
void add_side_panel(Mesh& mesh, Range x, double y, Range z, Paint paint);

/// `place` is the middle of its outer face.
void add_road_wheel(Mesh& mesh, Vec3 place, double radius);

} // namespace roadloom
