// The passes of a flocking step, written once for every device.
#pragma once

#include "traffic_gpu/device/transfer.hpp"
#include "traffic_gpu/flocks/kernels/arrangement.hpp"
#include "traffic_gpu/flocks/kernels/flocks.hpp"
#include "traffic_gpu/flocks/kernels/grid_passes.hpp"
#include "traffic_gpu/flocks/kernels/hash_passes.hpp"

#include <stdexcept>
#include <utility>

namespace roadloom::traffic {

/// A step sorts a list of the boids, copies them into columns in that order, and writes them back moved.
template <typename Device>
class DeviceFlocks final : public Flocks {
public:
    template <typename... Arguments>
    explicit DeviceFlocks(Arguments... arguments) : device_(arguments...) {}

    void set_search(NeighbourSearch search) override {
        if (search.radius < 1 || search.radius > widest_moore_radius)
            throw std::invalid_argument("a Moore radius runs from 1 to 4");
        const bool had_grid = has_grid();
        const bool was_flat = std::exchange(search_, search).is_flat;
        grid_.radius = search.radius;
        has_margins_ = false;
        if (has_grid() == had_grid && search.is_flat == was_flat)
            return;
        std::vector<Boid> boids;
        read(boids);
        set_boids(boids);
    }

    void set_habitat(const Habitat& habitat) override {
        ROADLOOM_ASSERT(std::ranges::all_of(habitat.homes, [&](const Home& home) {
            return home.species < habitat.species.size() &&
                   home.first_obstacle + home.obstacles <= habitat.obstacles.size();
        }));
        upload(species_, std::span(habitat.species));
        upload(homes_, std::span(habitat.homes));
        upload(obstacles_, std::span(habitat.obstacles));
        longest_sight_ = 0.1F;
        for (const Species& species : habitat.species)
            longest_sight_ = greater(longest_sight_, species.sight);
    }

    void set_boids(std::span<const Boid> boids) override {
        grid_.count = static_cast<Index>(boids.size());
        extent_ = extent_of(boids);
        order_.grow(boids.size());
        has_margins_ = false;
        std::vector<Boid> arranged(boids.begin(), boids.end());
        if (has_grid())
            grid_.sides = arrange_in_grid(arranged, search_.is_flat);
        upload(boids_, std::span<const Boid>(arranged));
    }

    void step_in_part(double time, float dt, Index part, Index parts) override {
        ROADLOOM_ASSERT(part < parts);
        if (grid_.count == 0)
            return;
        time_ = time;
        dt_ = dt;
        if (!has_grid()) {
            if (part == 0)
                hash_ = fill_hash();
            const std::uint64_t batches = (grid_.count + batch - 1) / batch;
            const auto first = static_cast<Index>(batches * part / parts);
            return device_.for_each_batch(static_cast<Index>(batches * (part + 1) / parts) - first, batch,
                                          FlockInHash<batch>{state(), hash_, grid_.count, first});
        }
        if (part > 0)
            return;
        fill_grid();
        flock_in_grid<widest_moore_radius>();
    }

    void read(std::vector<Boid>& into) const override {
        into.resize(grid_.count);
        boids_.read(into);
        ROADLOOM_ASSERT(std::ranges::all_of(into, [](const Boid& boid) { return norm(boid.velocity) > 0; }));
    }

    std::array<Index, 3> grid_sides() const override { return grid_.sides; }

    NeighbourCounts count_neighbours() override {
        if (grid_.count == 0)
            return {};
        const BoidHash hash = fill_hash();
        const std::uint64_t there = device_.sum(grid_.count, CountInHash{state(), hash});
        if (!has_grid())
            return {there, there};
        fill_grid();
        return {device_.sum(grid_.count, CountInGrid{state(), grid_}), there};
    }

    std::size_t bytes() const override {
        const std::size_t count = grid_.count;
        const std::size_t slot = BoidColumns::fields * sizeof(float) + sizeof(BoidColumns::Name);
        const std::size_t search = has_grid()
                                       ? grid_.slots() * slot
                                       : (count + boid_lanes) * slot + (count + table().buckets()) * sizeof(Index);
        return count * (sizeof(Boid) + sizeof(Index)) + search;
    }

private:
    template <typename T>
    using Buffer = typename Device::template Buffer<T>;
    static constexpr Index batch = Device::batch;

    bool has_grid() const { return search_.method != NeighbourSearch::Method::hash; }

    BoidHash table() const {
        const float cubes_per_metre = 0.99F / longest_sight_; // with room for rounding
        return {hash_sides(cubes_per_metre * extent_, grid_.count, search_.is_flat), cubes_per_metre};
    }

    FlockState state() {
        const auto column = [this](std::size_t field) { return columns_.data() + field * column_size_; };
        return {species_.data(),
                homes_.data(),
                obstacles_.data(),
                boids_.data(),
                {column(0), column(1), column(2), column(3), column(4), column(5), column(6), column(7), names_.data()},
                time_,
                dt_};
    }

    void make_slots(std::size_t slots) {
        // The columns start at different places of a 4 KiB page, so that they do not fight for the same lines of cache.
        column_size_ = greater(column_size_, (slots + 1023) / 1024 * 1024 + 112);
        columns_.grow(BoidColumns::fields * column_size_);
        names_.grow(column_size_);
    }

    BoidHash fill_hash() {
        BoidHash hash = table();
        make_slots(grid_.count + boid_lanes);
        has_margins_ = false;
        bucket_of_.grow(grid_.count);
        device_.for_each_alike(grid_.count, FindBucket{hash, boids_.data(), bucket_of_.data()});
        device_.sort_into_buckets(grid_.count, bucket_of_.data(), hash.buckets(), order_, starts_);
        device_.for_each_batch(grid_.count, 1, GatherInHash{state(), order_.data()});
        hash.starts = starts_.data();
        return hash;
    }

    void fill_grid() {
        if (!std::exchange(has_margins_, true)) {
            make_slots(grid_.slots());
            device_.for_each_batch(static_cast<Index>(grid_.slots()), 1, EmptySlot{state().seen});
        }
        const Index runs = CellRun<batch>::count(grid_);
        device_.for_each_alike(grid_.count, KeepOrder{order_.data()});
        for (Index axis = 0; axis < 3; ++axis) {
            const AxisKey key_of{boids_.data(), axis};
            if (grid_.sides.at(axis) == 1)
                continue;
            if (search_.method == NeighbourSearch::Method::full_sort)
                device_.sort_lines(grid_.lines(axis), key_of, order_);
            else
                for (const Index parity : {0U, 1U})
                    device_.for_each_batch(runs, batch, OddEvenPass<batch>{grid_, key_of, parity, order_.data()});
        }
        device_.for_each_batch(runs, batch, GatherInGrid<batch>{state(), grid_, order_.data()});
    }

    template <int Radius>
    void flock_in_grid() {
        if (grid_.radius == Radius)
            device_.for_each_batch(CellRun<batch>::count(grid_), batch, FlockInGrid<batch, Radius>{state(), grid_});
        else if constexpr (Radius > 1)
            flock_in_grid<Radius - 1>();
    }

    Device device_;
    NeighbourSearch search_;
    BoidHash hash_;            // of the step that is under way
    BoidGrid grid_;            // its count holds for the hash too
    bool has_margins_ = false; // the columns' empty slots are those of this grid
    Float3 extent_;            // m, of the boids when they were set
    float longest_sight_ = 1;  // m
    double time_ = 0;
    float dt_ = 0;
    std::size_t column_size_ = 0;

    Buffer<Species> species_;
    Buffer<Home> homes_;
    Buffer<Obstacle> obstacles_;
    Buffer<Boid> boids_;
    Buffer<Index> order_;
    Buffer<float> columns_;
    Buffer<BoidColumns::Name> names_;
    Buffer<Index> bucket_of_;
    Buffer<Index> starts_;
};

} // namespace roadloom::traffic
