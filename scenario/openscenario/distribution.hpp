// The cells of a <ParameterValueDistribution>.
#pragma once

#include "scenario/openscenario/scenario_file.hpp"
#include "scenario/openscenario/tag.hpp"

namespace roadloom::openscenario {

CellTable read_distribution(const Tag& distribution);

} // namespace roadloom::openscenario
