// The way of a driver who goes straight on at every junction, as people do unless they are told otherwise.
#pragma once

#include "instantiation/layout/builder.hpp"
#include "instantiation/layout/layout.hpp"

namespace roadloom {

/// A move along the main way.
struct MainWayMove {
    double length = 0;      ///< m
    bool has_ended = false; ///< at a closure, or where the scenario has no way on
    std::optional<Conflict> closure{};
    std::string dead_end{}; ///< else the port, or the area, from which nothing leads on
};

/// Moves the graph's viewpoint on by `stride` m, or to the next port. The layout must be updated after each move.
MainWayMove move_along_main_way(LayoutGraph& graph, Builder& builder, double stride);

} // namespace roadloom
