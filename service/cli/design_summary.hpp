// Who gets what under a design, for `check`.
#pragma once

#include "records/formats/json.hpp"

#include <ostream>

namespace roadloom {

/// Null where the scenario has no design.
Json design_summary(const Network& network);

void print_design(const Json& summary, std::ostream& out);

} // namespace roadloom
