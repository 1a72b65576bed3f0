// The passes of a tick of walking, on any device.
#pragma once

#include "traffic_gpu/pedestrians/kernels/walker_choice.hpp"

namespace roadloom::traffic {

struct MarkCells {
    CrowdState state;
    bool are_taken;
    const Walker* before = nullptr; ///< in a tick, which leaves the cells of those between two as they are

    ON_DEVICE void operator()(Index i) const {
        if (before != nullptr && before[i].is_between_cells)
            return;
        const Walker& walker = state.walkers[i];
        const auto mark = static_cast<std::int8_t>(are_taken ? walker.direction : 0);
        state.taken[state.cell_of(walker.way, walker.spot)] = mark;
        if (walker.trailing != none)
            state.taken[walker.trailing] = mark;
    }
};

/// Sorted, the claims on one cell lie together, with the highest priority last.
struct Claim {
    static constexpr int walker_bits = 22;
    static constexpr int priority_bits = 12;
    static constexpr std::uint64_t no_cell = (std::uint64_t{1} << (64 - walker_bits - priority_bits)) - 1;

    std::uint64_t bits;

    ON_DEVICE static Claim of(std::uint64_t cell, std::uint32_t priority, Index walker) {
        return {(cell << priority_bits | priority) << walker_bits | walker};
    }
    ON_DEVICE std::uint64_t cell() const { return bid() >> priority_bits; }
    ON_DEVICE std::uint64_t bid() const { return bits >> walker_bits; }
    ON_DEVICE Index walker() const { return static_cast<Index>(bits & ((1U << walker_bits) - 1)); }
};

struct ChooseCell {
    static constexpr Index least_share = 128;

    CrowdState state;
    Walker* next;
    WantedCell* wishes;
    std::uint64_t* claims;

    ON_DEVICE void operator()(Index i) const {
        WalkerChoice choice(state, next[i] = state.walkers[i]);
        const WantedCell wish = wishes[i] = choice.wish();
        claims[i] = Claim::of(wish.way == none ? +Claim::no_cell : state.cell_of(wish.way, wish.spot),
                              choice.random().priority(), i)
                        .bits;
    }

#ifndef __CUDACC__
    /// A CPU spends most of this pass waiting for memory. So it fetches ahead, in two stages, what later walkers need.
    void prefetch(Index i, Index last) const {
        if (i + 12 >= last)
            return;
        if (const Walker& walker = state.walkers[i + 12]; !walker.is_between_cells) {
            const Walkway& way = state.ways[walker.way];
            fetch_ahead(&way);
            fetch_ahead(&way.origin[2]);
            fetch_ahead(way.links.data() + greater<int>(walker.link, 0));
        }
        if (const Walker& walker = state.walkers[i + 6]; !walker.is_between_cells) {
            const Walkway& way = state.ways[walker.way];
            for (const int ahead : {0, 2, 4}) {
                const int row = bounded(walker.spot.row + ahead * walker.direction, 0, way.rows - 1);
                fetch_ahead(&state.rows[way.first_row + row]);
            }
            fetch_ahead(&state.taken[state.cell_of(walker.way, walker.spot)]);
        }
    }
#endif
};

/// Gives each claimed cell to its highest bidder, and moves the bodies. It runs over the sorted claims.
struct MoveWalker {
    CrowdState state;
    Walker* next;
    const WantedCell* wishes;
    const std::uint64_t* claims;
    Index count;

    ON_DEVICE void operator()(Index i) const {
        const Claim claim{claims[i]};
        Walker& walker = next[claim.walker()];
        const bool is_outbid = (i + 1 < count && Claim{claims[i + 1]}.cell() == claim.cell()) ||
                               (i > 0 && Claim{claims[i - 1]}.bid() == claim.bid());
        if (claim.cell() != Claim::no_cell && !is_outbid)
            enter(walker, wishes[claim.walker()]);
        follow(walker);
    }

    ON_DEVICE void enter(Walker& walker, const WantedCell& wish) const {
        walker.trailing = state.cell_of(walker.way, walker.spot);
        if (wish.way != walker.way) {
            const std::int8_t direction = state.ways[walker.way].links[walker.link].direction;
            const bool comes_over = state.ways[walker.way].is_crossing;
            const int either = state.context.key.with(walker.id).with("turns").unit() < 0.5 ? 1 : -1;
            walker.direction = static_cast<std::int8_t>(direction != 0 ? direction : either);
            // Nobody goes straight back over the road.
            walker.link = static_cast<std::int8_t>(!comes_over ? -1 : (walker.direction > 0 ? 1 : 0));
            walker.nearest = INFINITY;
            walker.waits = false;
        }
        walker.way = wish.way;
        walker.spot = wish.spot;
    }

    ON_DEVICE void follow(Walker& walker) const {
        constexpr double catching_up = 0.4; // of its lag that the body makes good in a tick; at 1 it zigzags
        const std::array<double, 3> cell =
            walker.is_between_cells ? std::array{walker.lead[0] + walker.rest[0], walker.lead[1] + walker.rest[1],
                                                 walker.lead[2] + walker.rest[2]}
                                    : state.place_of(walker.way, walker.spot);
        const double share = lesser(walker.pace * walking_tick / greater(apart(walker.lead, cell), 1e-9), 1.0);
        for (int axis = 0; axis < 3; ++axis) {
            walker.lead[axis] += share * (cell[axis] - walker.lead[axis]);
            walker.body[axis] += catching_up * (walker.lead[axis] - walker.body[axis]);
            walker.rest[axis] = static_cast<float>(cell[axis] - walker.lead[axis]);
        }
        walker.is_between_cells = apart(walker.lead, cell) > walker.pace * walking_tick;
    }
};

template <typename Device>
class DeviceWalking final : public WalkingEngine {
public:
    template <typename... Settings>
    explicit DeviceWalking(Settings... settings) : device_(settings...) {}

    void edit(const Edited<Walkway>& ways, const Edited<WalkwayRow>& rows) override {
        state_.ways = copy_edits(ways_, ways);
        state_.rows = copy_edits(rows_, rows);
        ROADLOOM_ASSERT(rows.all.size() * most_columns < Claim::no_cell);
        taken_.grow(rows.all.size() * most_columns);
        state_.taken = taken_.data();
    }

    void mark(std::span<const Walker> walkers, bool are_taken) override {
        state_.walkers = upload(walkers_, walkers);
        device_.for_each(static_cast<Index>(walkers.size()), MarkCells{state_, are_taken});
    }

    void step(const TickContext& context, std::span<Walker> walkers) override {
        const auto count = static_cast<Index>(walkers.size());
        ROADLOOM_ASSERT(count <= 1U << Claim::walker_bits);
        state_.context = context;
        state_.walkers = upload<Walker>(walkers_, walkers);
        next_.grow(count);
        wishes_.grow(count);
        claims_.grow(count);
        device_.for_each(count, ChooseCell{state_, next_.data(), wishes_.data(), claims_.data()});
        device_.for_each(count, MarkCells{state_, false, walkers_.data()});
        device_.sort(claims_, count);
        device_.for_each(count, MoveWalker{state_, next_.data(), wishes_.data(), claims_.data(), count});
        state_.walkers = next_.data();
        device_.for_each(count, MarkCells{state_, true, walkers_.data()});
        next_.read(walkers);
        ROADLOOM_ASSERT(std::ranges::all_of(walkers, [&](const Walker& walker) {
            return walker.way < ways_.size() && std::abs(walker.direction) == 1 && std::isfinite(walker.body[0]);
        }));
    }

private:
    template <typename T>
    using Buffer = typename Device::template Buffer<T>;

    Device device_;
    CrowdState state_;
    Buffer<Walkway> ways_;
    Buffer<WalkwayRow> rows_;
    Buffer<std::int8_t> taken_;
    Buffer<Walker> walkers_, next_;
    Buffer<WantedCell> wishes_;
    Buffer<std::uint64_t> claims_;
};

} // namespace roadloom::traffic
