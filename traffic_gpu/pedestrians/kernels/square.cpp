#include "traffic_gpu/pedestrians/kernels/square.hpp"

#include "base/diagnostic.hpp"

#include <fmt/format.h>

namespace roadloom::traffic {
namespace {

/// `depth` cells from the group's own side, and `along` it.
SquareAgent agent_in_band(Bound bound, Index depth, Index along, Index side) {
    const auto from_low =
        static_cast<std::uint16_t>(bound == Bound::north || bound == Bound::east ? depth : side - 1 - depth);
    const auto across = static_cast<std::uint16_t>(along);
    return bound < Bound::east ? SquareAgent{from_low, across, bound} : SquareAgent{across, from_low, bound};
}

} // namespace

SquareSetup square_setup(Index agents, Index groups, Key key, Index side, Index band) {
    SquareSetup setup{side, band, key.with("steps")};
    for (Index group = 0; group < groups; ++group) {
        const Index size = agents / groups + (group < agents % groups ? 1 : 0);
        std::vector<SquareAgent> places;
        for (Index depth = 0; depth < side / 2 && (depth < band || places.size() < size); ++depth) {
            const Index inset = groups > 2 ? depth + 1 : 0;
            for (Index along = inset; along + inset < side; ++along)
                places.push_back(agent_in_band(static_cast<Bound>(group), depth, along, side));
        }
        if (places.size() < size)
            throw InputError(fmt::format("{} agents do not fit into a square of {} cells a side", agents, side));
        for (Index i = 0; i < size; ++i) {
            std::swap(places[i], places[i + key.with(group).with(i).below(places.size() - i)]);
            setup.agents.push_back(places[i]);
        }
    }
    // So each thread works on a part of the lattice of its own.
    std::ranges::sort(setup.agents, {}, [](const SquareAgent& agent) { return agent.column << 16 | agent.row; });
    return setup;
}

SquareSetup mirrored(SquareSetup setup, bool east_west) {
    for (SquareAgent& agent : setup.agents) {
        std::uint16_t& place = east_west ? agent.column : agent.row;
        place = static_cast<std::uint16_t>(setup.side - 1 - place);
        if (east_west == (agent.bound >= Bound::east))
            agent.bound = static_cast<Bound>(static_cast<int>(agent.bound) ^ 1);
    }
    return setup;
}

} // namespace roadloom::traffic
