// The sums over a boid's neighbours. It has no branches, so that loops over many boids vectorise.
#pragma once

#include "traffic_gpu/flocks/kernels/boid.hpp"

// Before a loop: how many of its turns may be written out. With 1 it stays a loop, which can be vectorised.
#define AS_PRAGMA(text) _Pragma(#text)
#ifdef __CUDACC__
#define UNROLLED(turns)
#else
#define UNROLLED(turns) AS_PRAGMA(GCC unroll turns)
#endif

namespace roadloom::traffic {

/// Loops over boids run in whole groups of this many, and so read up to that far past their end.
inline constexpr Index boid_lanes = 8;

/// The position of a slot without a boid. Its square is still a float.
inline constexpr float nowhere = 1e15F;

/// The boids as their neighbours see them: an array for each field, in the order of the search.
struct BoidColumns {
    static constexpr std::size_t fields = 8;
    struct Name {
        std::uint32_t id = 0;
        std::uint16_t home = 0;
        std::uint16_t leads = 0;
    };

    float *x, *y, *z, *vx, *vy, *vz;
    float* weight; ///< 1, or a leader's authority
    float* species;
    Name* names;

    ON_DEVICE Float3 position(std::size_t slot) const { return {x[slot], y[slot], z[slot]}; }
    ON_DEVICE Float3 velocity(std::size_t slot) const { return {vx[slot], vy[slot], vz[slot]}; }
    ON_DEVICE Boid boid(std::size_t slot) const {
        const Name name = names[slot];
        return {position(slot), velocity(slot), name.id, name.home, name.leads};
    }
    ON_DEVICE void put(std::size_t slot, const Boid& boid, float its_weight, float its_species) const {
        x[slot] = boid.position.x;
        y[slot] = boid.position.y;
        z[slot] = boid.position.z;
        vx[slot] = boid.velocity.x;
        vy[slot] = boid.velocity.y;
        vz[slot] = boid.velocity.z;
        weight[slot] = its_weight;
        species[slot] = its_species;
        names[slot] = {boid.id, boid.home, boid.leads};
    }
};

/// What the passes of one step share.
struct FlockState {
    const Species* species = nullptr;
    const Home* homes = nullptr;
    const Obstacle* obstacles = nullptr;
    Boid* boids = nullptr;
    BoidColumns seen{};
    double time = 0; ///< s
    float dt = 0;    ///< s

    ON_DEVICE const Species& species_of(const Boid& boid) const { return species[homes[boid.home].species]; }
    ON_DEVICE void gather(const Boid& boid, std::size_t slot) const {
        seen.put(slot, boid, boid.leads != 0 ? species_of(boid).authority : 1,
                 static_cast<float>(homes[boid.home].species));
    }
};

/// A few floats for each of several boids, an array for each.
template <typename Row, std::size_t Lanes>
struct StructOfArrays {
    std::array<std::array<float, Lanes>, std::tuple_size_v<Row>> columns{};

    ON_DEVICE Row get(std::size_t lane) const {
        Row row{};
        for (std::size_t field = 0; field < row.size(); ++field)
            row[field] = columns[field][lane];
        return row;
    }
    ON_DEVICE void set(std::size_t lane, const Row& row) {
        for (std::size_t field = 0; field < row.size(); ++field)
            columns[field][lane] = row[field];
    }
};

/// A boid's place, facing and species, as `add_neighbour` needs them.
using Perception = std::array<float, 13>;

/// Sums over neighbours: the weight of the kin that are seen, and three each for the weighted way to them, for their
/// weighted velocity, and for the push of all that are too near.
using NeighbourSums = std::array<float, 10>;

ON_DEVICE Perception perception_of(const FlockState& state, std::size_t slot) {
    const Boid boid = state.seen.boid(slot);
    const Species& kind = state.species_of(boid);
    const Float3 at = boid.position;
    const Float3 facing = (1 / norm(boid.velocity)) * boid.velocity;
    return {at.x,
            at.y,
            at.z,
            facing.x,
            facing.y,
            facing.z,
            state.seen.species[slot],
            squared(kind.sight), //
            kind.view * std::abs(kind.view),
            1 / squared(kind.space),
            1 / squared(kind.sight),
            kind.separation,
            kind.shyness};
}

/// Adds the boid in a slot, if it `counts`. The boid itself and empty slots add zero.
ON_DEVICE void add_neighbour(const Perception& perception, const BoidColumns& seen, std::size_t slot, bool counts,
                             NeighbourSums& sums) {
    const auto [x, y, z, ahead_x, ahead_y, ahead_z, species, sight_squared, cone, space_closeness, sight_closeness,
                separation, shyness] = perception;
    const Float3 to = seen.position(slot) - Float3{x, y, z};
    const float its_square = dot(to, to);
    const float square = counts ? its_square : nowhere;
    const float ahead = dot(to, Float3{ahead_x, ahead_y, ahead_z});
    const bool is_kin = seen.species[slot] == species;
    const float its_weight = seen.weight[slot];
    const float kin_weight = is_kin ? its_weight : 0;
    const float near_weight = square < sight_squared ? kin_weight : 0;
    const float weight = ahead * std::abs(ahead) > cone * square ? near_weight : 0;
    // A push is felt from all round. It falls as 1 / distance, and to nothing at the edge of its range.
    constexpr float softening = 0.01F; // m^2; at 0 a boid pushes itself without bound
    const float closeness = 1 / (square + softening) - (is_kin ? space_closeness : sight_closeness);
    const float push = (is_kin ? separation : shyness) * greater(0.0F, closeness);
    sums[0] += weight;
    sums[1] += weight * to.x;
    sums[2] += weight * to.y;
    sums[3] += weight * to.z;
    sums[4] += weight * seen.vx[slot];
    sums[5] += weight * seen.vy[slot];
    sums[6] += weight * seen.vz[slot];
    sums[7] -= push * to.x;
    sums[8] -= push * to.y;
    sums[9] -= push * to.z;
}

/// Whether the boid in one slot has another within its sight, whichever way it faces.
ON_DEVICE bool is_in_sight(const FlockState& state, std::size_t slot, float sight, std::size_t other) {
    const Float3 to = state.seen.position(other) - state.seen.position(slot);
    return (other != slot) & (dot(to, to) < squared(sight));
}

} // namespace roadloom::traffic
