// How a set of boids is first laid out for a search. This is the host's work.
#pragma once

#include "traffic_gpu/flocks/kernels/boid.hpp"

#include <span>

namespace roadloom::traffic {

/// The sides of the box around the boids, m. None is under 1.
Float3 extent_of(std::span<const Boid> boids);

/// Picks a grid in the proportions of the boids' box, and puts them in its order: in layers by z, each in rows by y,
/// each by x. Returns its sides.
std::array<Index, 3> arrange_in_grid(std::span<Boid> boids, bool is_flat);

/// The sides of a hash table that covers a box of so many cubes, as far as four buckets a boid can.
std::array<Index, 3> hash_sides(Float3 cubes, Index boids, bool is_flat);

} // namespace roadloom::traffic
