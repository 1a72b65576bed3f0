// Flocking boids on a device (Reynolds 1987), with two ways to find neighbours.
#pragma once

#include "traffic_gpu/device/vector_width.hpp"
#include "traffic_gpu/flocks/kernels/boid.hpp"

#include <memory>
#include <span>
#include <vector>

namespace roadloom::traffic {

inline constexpr Index widest_moore_radius = 4;

struct NeighbourSearch {
    /// The exact spatial hash, or the neighbourhood grid of Joselli et al. with one of its two sorts.
    enum class Method { hash, full_sort, odd_even };

    Method method = Method::hash;
    Index radius = 2;     ///< cells of the grid's Moore neighbourhood, from 1 to widest_moore_radius
    bool is_flat = false; ///< 2D: the search ignores heights
};

struct Habitat {
    std::vector<Species> species;
    std::vector<Home> homes;
    std::vector<Obstacle> obstacles;
};

/// Counts of ordered pairs of boids, of which the second is within the first's sight.
struct NeighbourCounts {
    std::uint64_t found = 0;
    std::uint64_t there = 0;
};

/// The same calls give the same boids, bit for bit, on every device.
class Flocks {
public:
    virtual ~Flocks() = default;

    /// Throws std::invalid_argument for a radius out of range. A grid keeps its order if it keeps its dimensions.
    virtual void set_search(NeighbourSearch search) = 0;
    /// It must hold the home of every boid.
    virtual void set_habitat(const Habitat& habitat) = 0;
    /// Replaces all.
    virtual void set_boids(std::span<const Boid> boids) = 0;

    /// Sorts, and moves every boid by `dt` s. The `time` in s keys their random wandering.
    void step(double time, float dt) { step_in_part(time, dt, 0, 1); }
    /// The same in several calls, one for each part in their order, with no other call between them.
    virtual void step_in_part(double time, float dt, Index part, Index parts) = 0;

    /// In the order of the last sort: for a grid, row by row.
    virtual void read(std::vector<Boid>& into) const = 0;
    /// The grid's cells along x, y and z.
    virtual std::array<Index, 3> grid_sides() const = 0;
    /// What the next step's search will find. It changes nothing.
    virtual NeighbourCounts count_neighbours() = 0;
    /// Of the boids and the search in use, on the device.
    virtual std::size_t bytes() const = 0;
};

/// 0 threads suit the machine.
std::unique_ptr<Flocks> cpu_flocks(unsigned threads = 0, VectorWidth width = widest_vectors());

std::unique_ptr<Flocks> cuda_flocks();

/// The CUDA back end's source on Thrust's host system. Only the tests build it.
std::unique_ptr<Flocks> thrust_host_flocks();

} // namespace roadloom::traffic
