// One update of all that may change out of view, in two halves. Each takes and returns the plots, parents first.
#pragma once

#include "instantiation/layout/builder.hpp"

namespace roadloom {

/// Drops what is no longer needed or chosen, lifts the closures that can go, and checks for new collisions.
std::vector<Plot*> review_roads(Site& site, Builder& builder, std::vector<Plot*> order, const OperandValues& values);

/// Whether lay_roads might have anything to do.
bool has_roads_to_lay(const Site& site, const std::vector<Plot*>& order);

/// Lays pieces at open ports, and draws random stretches again where that keeps a way open.
std::vector<Plot*> lay_roads(Site& site, Builder& builder, std::vector<Plot*> order, const OperandValues& values);

} // namespace roadloom
