// The exact spatial hash: space is cut into cubes as wide as the longest sight, and a boid looks into those around it.
#pragma once

#include "traffic_gpu/flocks/kernels/steering.hpp"

namespace roadloom::traffic {

/// A cube's bucket is its coordinates modulo the table's sides. So the cubes around a boid never share a bucket, and
/// those in a row have buckets in a row. Boids of far cubes in the same bucket fail the test of distance.
struct BoidHash {
    std::array<Index, 3> sides{4, 4, 1}; ///< powers of two from 4; 1 in z for a 2D search
    float cubes_per_metre = 1;
    const Index* starts = nullptr; ///< each bucket's first slot

    ON_DEVICE Index buckets() const { return sides[0] * sides[1] * sides[2]; }
    ON_DEVICE Index cube(float coordinate) const {
        const float scaled = coordinate * cubes_per_metre;
        const auto whole = static_cast<std::int32_t>(scaled);
        return static_cast<Index>(whole - (scaled < static_cast<float>(whole) ? 1 : 0));
    }
    ON_DEVICE Index row_start(Index y, Index z) const {
        return ((z & (sides[2] - 1)) * sides[1] + (y & (sides[1] - 1))) * sides[0];
    }
    ON_DEVICE Index bucket_at(Float3 at) const {
        return row_start(cube(at.y), cube(at.z)) + (cube(at.x) & (sides[0] - 1));
    }

    /// Calls `visit(first, last)` for ranges of slots that hold every boid in sight of a point, and none twice.
    template <typename Visit>
    ON_DEVICE void around(Float3 at, const Visit& visit) const {
        const Index layers = sides[2] > 1 ? 3 : 1;
        const Index left = (cube(at.x) - 1) & (sides[0] - 1);
        const Index y = cube(at.y) - 1;
        const Index z = cube(at.z) - 1;
        for (Index layer = 0; layer < layers; ++layer) {
            for (Index row = 0; row < 3; ++row) {
                const Index* const in_row = starts + row_start(y + row, z + layer);
                visit(in_row[left], in_row[lesser(left + 3, sides[0])]);
                if (left + 3 > sides[0])
                    visit(in_row[0], in_row[left + 3 - sides[0]]);
            }
        }
    }
};

struct FindBucket {
    BoidHash hash;
    const Boid* boids;
    Index* bucket_of;

    ON_DEVICE void operator()(std::size_t boid) const { bucket_of[boid] = hash.bucket_at(boids[boid].position); }
};

struct GatherInHash {
    FlockState state;
    const Index* order;

    ON_DEVICE void operator()(Index slot) const { state.gather(state.boids[order[slot]], slot); }
};

/// A boid's neighbours are worked on side by side. The number of sums is fixed, so no vector width changes a bit.
template <Index Size>
struct FlockInHash {
    FlockState state;
    BoidHash hash;
    Index boids;
    Index first_batch;

    ON_DEVICE void operator()(Index number) const {
        const Index first = (first_batch + number) * Size;
        const Index count = lesser(Size, boids - first);
        StructOfArrays<NeighbourSums, Size> neighbours;
        for (Index i = 0; i < count; ++i)
            neighbours.set(i, look_around(first + i));
        steer(state, first, count, neighbours, state.boids + first);
    }

    ON_DEVICE NeighbourSums look_around(Index slot) const {
        const Perception own = perception_of(state, slot);
        const BoidColumns seen = state.seen;
        StructOfArrays<NeighbourSums, boid_lanes> neighbours;
        hash.around(seen.position(slot), [&](Index first, Index last) {
            for (std::size_t group = first; group < last; group += boid_lanes) {
                const auto left = static_cast<int>(last - group);
                UNROLLED(1)
                for (int lane = 0; lane < static_cast<int>(boid_lanes); ++lane) {
                    NeighbourSums sums = neighbours.get(lane);
                    add_neighbour(own, seen, group + lane, lane < left, sums);
                    neighbours.set(lane, sums);
                }
            }
        });
        NeighbourSums total{};
        for (std::size_t field = 0; field < total.size(); ++field) {
            const std::array<float, boid_lanes>& part = neighbours.columns[field];
            total[field] = ((part[0] + part[4]) + (part[2] + part[6])) + ((part[1] + part[5]) + (part[3] + part[7]));
        }
        return total;
    }
};

/// How many boids are in the sight of the one in a slot.
struct CountInHash {
    FlockState state;
    BoidHash hash;

    ON_DEVICE std::uint64_t operator()(std::size_t slot) const {
        const float sight = state.species_of(state.seen.boid(slot)).sight;
        Index found = 0;
        hash.around(state.seen.position(slot), [&](Index first, Index last) {
            for (std::size_t other = first; other < last; ++other)
                found += is_in_sight(state, slot, sight, other);
        });
        return found;
    }
};

} // namespace roadloom::traffic
