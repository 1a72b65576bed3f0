// The way of a driver who changes lanes for what is ahead: closures, obstacles, lanes that end, and turn pockets.
#pragma once

#include "instantiation/lanes/lanes_ahead.hpp"
#include "instantiation/roadside/variable_signs.hpp"

namespace roadloom {

/// Gives the chooser for lanes that start after so many choices. It must give the same exit whenever it is asked again.
using ChooserAfter = std::function<ExitChooser(std::size_t choices)>;

struct DetourOptions {
    SignFaces signs;
    double notice = 0; ///< m before which no change begins for the sake of a gantry
};

/// Like lanes_ahead(), with a step sideways for each change of lane. It is a dead end where all lanes are blocked.
LanesAhead open_lanes_ahead(const World& world, const LanePosition& from, double distance, const ChooserAfter& chooser,
                            const DetourOptions& options);

} // namespace roadloom
