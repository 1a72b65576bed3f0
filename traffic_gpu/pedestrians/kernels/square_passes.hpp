// The square's two passes, on any device. In neither does a thread read what another writes.
#pragma once

#include "traffic_gpu/device/transfer.hpp"
#include "traffic_gpu/pedestrians/kernels/least_effort.hpp"
#include "traffic_gpu/pedestrians/kernels/square.hpp"

namespace roadloom::traffic {

/// Cells are stored column by column, with a ring of taken ones around them.
struct Lattice {
    int stride = 0; ///< from one column to the next
    int side = 0;
    int band = 0;
    Key key; ///< of this step
    std::uint32_t step = 0;
    RankDraw draw{3};
    float exchange = 0;

    std::uint8_t* taken = nullptr; ///< by cell: 0, or the mark of who is on it
    std::uint16_t* bids = nullptr; ///< by cell: its agent's priority, and the code of its move in the low four bits
    SquareAgent* agents = nullptr;
    Index* vacated = nullptr; ///< by agent: where it stood at its last bid

    ON_DEVICE int cell_of(const SquareAgent& agent) const { return (agent.column + 1) * stride + agent.row + 1; }
};

struct LatticeMove {
    int rows;
    int columns;

    ON_DEVICE static LatticeMove of(int code) { return {(code - 1) % 3 - 1, (code - 1) / 3 - 1}; }
    /// Never 0, which is no bid.
    ON_DEVICE int code() const { return 3 * (columns + 1) + rows + 2; }
    ON_DEVICE int offset(int stride) const { return columns * stride + rows; }
};

ON_DEVICE LatticeMove forward_of(Bound bound) {
    const int sign = 1 - 2 * (static_cast<int>(bound) & 1);
    return bound < Bound::east ? LatticeMove{sign, 0} : LatticeMove{0, sign};
}

/// The ring of walls has 1. Opposite bounds differ in the lowest bit.
ON_DEVICE std::uint8_t mark_of(Bound bound) {
    return static_cast<std::uint8_t>(2 + static_cast<int>(bound));
}

/// The code of no move stands for changing places with the one ahead.
inline constexpr int exchange_code = 5;

/// Cells to the side that it is bound for.
ON_DEVICE int cells_to_go(const SquareAgent& agent, int side) {
    const int place = agent.bound < Bound::east ? agent.row : agent.column;
    return (static_cast<int>(agent.bound) & 1) != 0 ? place : side - 1 - place;
}

struct BidForCell {
    Lattice lattice;

    ON_DEVICE void operator()(Index i) const {
        const SquareAgent agent = lattice.agents[i];
        const int cell = lattice.cell_of(agent);
        // Nobody has entered that cell since, as it was taken when they chose.
        lattice.bids[lattice.vacated[i]] = 0;
        lattice.vacated[i] = cell;
        if (cells_to_go(agent, lattice.side) == 0)
            return;
        const RandomBits random{lattice.key.with(i).bits()};
        const LatticeMove ahead = forward_of(agent.bound);
        const int next = cell + ahead.offset(lattice.stride);
        const int code = lattice.taken[next] == 0                ? ahead.code()
                         : squeeze_past(agent.bound, cell, next) ? exchange_code
                                                                 : evade(cell, ahead, random);
        lattice.bids[cell] = static_cast<std::uint16_t>(code == 0 ? 0 : random.priority() << 4 | code);
    }

    /// Two who face each other throw the same die.
    ON_DEVICE bool squeeze_past(Bound bound, int cell, int next) const {
        return lattice.taken[next] == (mark_of(bound) ^ 1) &&
               RandomBits{lattice.key.with(static_cast<std::uint64_t>(cell + next) << 32).bits()}.unit() <
                   lattice.exchange;
    }

    /// The goal is the far end of the agent's own column, so the order of its neighbours is always the same.
    ON_DEVICE int evade(int cell, LatticeMove ahead, RandomBits random) const {
        constexpr std::array<LatticeMove, 7> ranked{{{1, 1}, {1, -1}, {0, 1}, {0, -1}, {-1, 0}, {-1, 1}, {-1, -1}}};
        const int hand = random.prefers_left() ? 1 : -1;
        std::array<int, neighbour_count> codes{};
        int free = 0;
        for (const auto [on, aside] : ranked) {
            const LatticeMove move{on * ahead.rows + hand * aside * ahead.columns,
                                   on * ahead.columns - hand * aside * ahead.rows};
            codes[free] = move.code();
            free += lattice.taken[cell + move.offset(lattice.stride)] == 0 ? 1 : 0;
        }
        return free == 0 ? 0 : codes[lattice.draw(free, random.unit())];
    }
};

struct TakeCell {
    Lattice lattice;

    ON_DEVICE void operator()(Index i) const {
        SquareAgent& agent = lattice.agents[i];
        const int cell = lattice.cell_of(agent);
        const int bid = lattice.bids[cell];
        if (bid == 0)
            return;
        const bool exchanges = (bid & 15) == exchange_code;
        const LatticeMove move = exchanges ? forward_of(agent.bound) : LatticeMove::of(bid & 15);
        const int wanted = cell + move.offset(lattice.stride);
        if (exchanges)
            lattice.vacated[i] = wanted; // the other one takes over this bid's cell
        else if (is_outbid(wanted, bid))
            return;
        else
            lattice.taken[cell] = 0;
        lattice.taken[wanted] = mark_of(agent.bound);
        agent.row = static_cast<std::uint16_t>(agent.row + move.rows);
        agent.column = static_cast<std::uint16_t>(agent.column + move.columns);
        if (agent.arrived == 0 && cells_to_go(agent, lattice.side) < lattice.band)
            agent.arrived = lattice.step;
    }

    ON_DEVICE bool is_outbid(int wanted, int bid) const {
        int as_high = 0; // its own bid counts too
        for (int columns = -1; columns <= 1; ++columns)
            for (int rows = -1; rows <= 1; ++rows) {
                const LatticeMove rivals{rows, columns};
                const int rival = lattice.bids[wanted - rivals.offset(lattice.stride)];
                as_high += static_cast<int>((rival & 15) == rivals.code()) & static_cast<int>(rival >> 4 >= bid >> 4);
            }
        return as_high > 1;
    }
};

struct HasArrived {
    const SquareAgent* agents;

    ON_DEVICE std::uint64_t operator()(std::size_t i) const { return agents[i].arrived != 0 ? 1 : 0; }
};

struct IsTaken {
    const std::uint8_t* taken;

    ON_DEVICE std::uint64_t operator()(std::size_t cell) const { return taken[cell] != 0 ? 1 : 0; }
};

template <typename Device>
class DeviceSquare final : public Square {
public:
    template <typename... Settings>
    explicit DeviceSquare(const SquareSetup& setup, Settings... settings)
        : device_(settings...), key_(setup.key), count_(static_cast<Index>(setup.agents.size())) {
        lattice_.side = static_cast<int>(setup.side);
        lattice_.stride = lattice_.side + 2;
        lattice_.exchange = setup.exchange;
        lattice_.band = static_cast<int>(setup.band);
        std::vector<std::uint8_t> taken(cells(), 1);
        for (int column = 1; column <= lattice_.side; ++column)
            std::fill_n(taken.begin() + std::ptrdiff_t{column} * lattice_.stride + 1, lattice_.side, 0);
        std::vector<Index> own;
        for (const SquareAgent& agent : setup.agents)
            taken[own.emplace_back(lattice_.cell_of(agent))] = mark_of(agent.bound);
        lattice_.taken = upload<std::uint8_t>(taken_, taken);
        lattice_.agents = upload<SquareAgent>(agents_, setup.agents);
        lattice_.vacated = upload<Index>(vacated_, own);
        bids_.grow(cells());
        lattice_.bids = bids_.data();
        ROADLOOM_ASSERT(DeviceSquare::taken_cells() == count_); // no two share a cell
    }

    void step() override {
        lattice_.key = key_.with(++lattice_.step);
        device_.for_each(count_, BidForCell{lattice_});
        device_.for_each(count_, TakeCell{lattice_});
    }

    std::vector<SquareAgent> agents() override {
        std::vector<SquareAgent> all(count_);
        agents_.read(all);
        return all;
    }

    Index arrived() override { return static_cast<Index>(device_.sum(count_, HasArrived{lattice_.agents})); }

    Index taken_cells() override {
        return static_cast<Index>(device_.sum(cells(), IsTaken{lattice_.taken})) - 4 * (lattice_.side + 1);
    }

private:
    Index cells() const { return squared(lattice_.stride); }

    Device device_;
    Key key_;
    Index count_;
    Lattice lattice_;
    typename Device::template Buffer<std::uint8_t> taken_;
    typename Device::template Buffer<std::uint16_t> bids_;
    typename Device::template Buffer<SquareAgent> agents_;
    typename Device::template Buffer<Index> vacated_;
};

} // namespace roadloom::traffic
