// The neighbourhood grid of Joselli et al.: one boid a cell, sorted along each axis, so that the cells around a boid's
// own stand in for the space around it.
#pragma once

#include "traffic_gpu/device/lines.hpp"
#include "traffic_gpu/flocks/kernels/steering.hpp"

#include <bit>

namespace roadloom::traffic {

/// Boids fill the cells row by row, so only the last rows are short of some. Each cell has a slot in the columns, where
/// empty slots lie around the grid, so that no neighbourhood needs a test for the border.
struct BoidGrid {
    Index count = 0;
    std::array<Index, 3> sides{1, 1, 1};
    Index radius = 1;

    ON_DEVICE Index rows() const { return (count + sides[0] - 1) / sides[0]; }
    ON_DEVICE int reach(Index axis) const { return static_cast<int>(lesser(radius, sides[axis] - 1)); }
    ON_DEVICE std::ptrdiff_t row_slots() const { return sides[0] + radius; }
    ON_DEVICE std::ptrdiff_t layer_slots() const { return row_slots() * (sides[1] + reach(1)); }
    ON_DEVICE std::size_t margin() const { return reach(2) * layer_slots() + reach(1) * row_slots() + radius; }
    ON_DEVICE std::size_t slots() const { return 2 * margin() + sides[2] * layer_slots() + boid_lanes; }
    ON_DEVICE std::size_t slot_of_row(Index row) const {
        return margin() + row / sides[1] * layer_slots() + row % sides[1] * row_slots();
    }
    ON_DEVICE GridLines lines(Index axis) const {
        return {count, axis == 0 ? 1 : axis == 1 ? sides[0] : sides[0] * sides[1], sides[axis]};
    }
};

/// Up to `Size` cells that follow each other in a row.
template <Index Size>
struct CellRun {
    Index cell = 0;
    Index length = 0;
    std::size_t slot = 0;

    ON_DEVICE static Index per_row(const BoidGrid& grid) { return (grid.sides[0] + Size - 1) / Size; }
    ON_DEVICE static Index count(const BoidGrid& grid) { return grid.rows() * per_row(grid); }

    ON_DEVICE CellRun(const BoidGrid& grid, Index number) {
        const Index row = number / per_row(grid);
        const Index column = number % per_row(grid) * Size;
        cell = row * grid.sides[0] + column;
        length = cell < grid.count ? lesser(lesser(Size, grid.sides[0] - column), grid.count - cell) : 0;
        slot = grid.slot_of_row(row) + column;
    }
};

/// Orders boids by one coordinate, then by id.
struct AxisKey {
    const Boid* boids;
    Index axis;

    ON_DEVICE std::uint64_t operator()(Index boid) const {
        const auto bits = std::bit_cast<std::uint32_t>(boids[boid].position.along(axis));
        return std::uint64_t{bits ^ ((0 - (bits >> 31)) | 0x80000000U)} << 32 | boids[boid].id;
    }
};

struct KeepOrder {
    Index* order;

    ON_DEVICE void operator()(std::size_t cell) const { order[cell] = static_cast<Index>(cell); }
};

/// Half a pass of the odd-even transposition sort: the cells at even, or odd, places against the next in their line.
template <Index Size>
struct OddEvenPass {
    BoidGrid grid;
    AxisKey key_of;
    Index parity;
    Index* order;

    ON_DEVICE void operator()(Index number) const {
        const CellRun<Size> run(grid, number);
        const GridLines lines = grid.lines(key_of.axis);
        const Index first_place = lines.place_of(run.cell);
        for (Index i = 0; i < run.length; ++i) {
            const Index place = first_place + (key_of.axis == 0 ? i : 0);
            const Index cell = run.cell + i;
            const Index next = cell + lines.stride;
            if (place % 2 == parity && place + 1 < lines.length && next < grid.count &&
                key_of(order[next]) < key_of(order[cell]))
                std::swap(order[cell], order[next]);
        }
    }
};

struct EmptySlot {
    BoidColumns seen;

    ON_DEVICE void operator()(Index slot) const { seen.put(slot, {{nowhere, nowhere, nowhere}, {}}, 0, 0); }
};

template <Index Size>
struct GatherInGrid {
    FlockState state;
    BoidGrid grid;
    const Index* order;

    ON_DEVICE void operator()(Index number) const {
        const CellRun<Size> run(grid, number);
        for (Index i = 0; i < run.length; ++i)
            state.gather(state.boids[order[run.cell + i]], run.slot + i);
    }
};

/// The boids of a run are worked on side by side: their neighbours at any one offset lie side by side too.
template <Index Size, int Radius>
struct FlockInGrid {
    FlockState state;
    BoidGrid grid;

    ON_DEVICE void operator()(Index number) const {
        const CellRun<Size> run(grid, number);
        StructOfArrays<Perception, Size> perception;
        StructOfArrays<NeighbourSums, Size> neighbours;
        for (Index i = 0; i < run.length; ++i)
            perception.set(i, perception_of(state, run.slot + i));

        constexpr Index group = Size < boid_lanes ? Size : boid_lanes;
        const std::size_t lanes = std::size_t{(run.length + group - 1) / group} * group;
        const BoidColumns seen = state.seen;
        for (int layer = -grid.reach(2); layer <= grid.reach(2); ++layer) {
            for (int row = -grid.reach(1); row <= grid.reach(1); ++row) {
                const std::size_t first = run.slot + layer * grid.layer_slots() + row * grid.row_slots() - Radius;
                for (std::size_t i = 0; i < lanes; ++i) {
                    const Perception own = perception.get(i);
                    NeighbourSums sums = neighbours.get(i);
                    UNROLLED(9)
                    for (int column = 0; column <= 2 * Radius; ++column)
                        add_neighbour(own, seen, first + i + column, true, sums);
                    neighbours.set(i, sums);
                }
            }
        }
        steer(state, run.slot, run.length, neighbours, state.boids + run.cell);
    }
};

/// How many of a cell's Moore neighbours are in its boid's sight.
struct CountInGrid {
    FlockState state;
    BoidGrid grid;

    ON_DEVICE std::uint64_t operator()(std::size_t cell) const {
        const std::size_t slot = CellRun<1>(grid, static_cast<Index>(cell)).slot;
        const float sight = state.species_of(state.seen.boid(slot)).sight;
        Index found = 0;
        for (int layer = -grid.reach(2); layer <= grid.reach(2); ++layer)
            for (int row = -grid.reach(1); row <= grid.reach(1); ++row)
                for (int column = -grid.reach(0); column <= grid.reach(0); ++column)
                    found += is_in_sight(state, slot, sight,
                                         slot + layer * grid.layer_slots() + row * grid.row_slots() + column);
        return found;
    }
};

} // namespace roadloom::traffic
