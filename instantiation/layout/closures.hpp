// Keeps roads apart and out of the view they may not enter, by bridges and by leaving parts out.
#pragma once

#include "instantiation/layout/site.hpp"

namespace roadloom {

/// Closes a new part of a piece just before it would be seen.
void close_before_view(Site& site, Plot& plot, Range added);

/// Checks the stretches that have come within the horizon against all others there, and forgets those that have left.
/// Returns whether a road was cut.
bool check_stretches(Site& site, Plot& plot);

/// Takes back the gaps and bridges whose cause is gone, as far as that cannot be seen.
void reopen(Site& site, Plot& plot);

/// The s of a gap's closure, with the road that leads to it, as far as a change there would show.
Range around_closure(const Gap& gap);

} // namespace roadloom
