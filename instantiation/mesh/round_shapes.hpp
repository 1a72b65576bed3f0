// Smooth solids, in a mesh's own axes. All lengths are in m.
#pragma once

#include "instantiation/mesh/mesh.hpp"

namespace roadloom {

/// With these half axes.
void add_ellipsoid(Mesh& mesh, Vec3 middle, Vec3 half, Paint paint);

struct Knuckle {
    Vec3 middle;
    double radius = 0;
};

/// A tube or a limb through these points, rounded at each.
void add_limb(Mesh& mesh, std::initializer_list<Knuckle> knuckles, Paint paint);

/// A torus about an axle along y. `radius` is its outer one, and `girth` that of its cross section.
void add_hoop(Mesh& mesh, Vec3 middle, double radius, double girth, Paint paint);

} // namespace roadloom
