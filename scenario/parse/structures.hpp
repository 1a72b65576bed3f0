// Tunnels, bridges, cuttings and embankments.
#pragma once

#include "base/name_table.hpp"

#include <optional>
#include <vector>

namespace roadloom {

enum class StructureSides { both, left, right };

struct StructureDescription {
    Source source;
    Given<double> from;
    std::optional<Given<double>> to; ///< absent where it lasts to the end
    Given<double> size;              ///< m: its cover, depth or height
    StructureSides sides = StructureSides::both;
};

struct StructuresDescription {
    std::vector<StructureDescription> tunnels;
    std::vector<StructureDescription> bridges;
    std::vector<StructureDescription> cuttings;
    std::vector<StructureDescription> embankments;
};

} // namespace roadloom
