// A closure, in words for the experimenter.
#pragma once

#include "instantiation/layout/layout.hpp"
#include "instantiation/layout/site.hpp"

namespace roadloom {

Conflict conflict_at(const Site& site, const Plot& plot, const Gap& gap);

} // namespace roadloom
