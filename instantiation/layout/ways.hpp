// The ways from the driver to every piece, and which of two roads has the better claim.
#pragma once

#include "instantiation/layout/site.hpp"

namespace roadloom {

/// Sets the way of every plot that is linked to the driver's, or to a fixed one. Returns them, parents first.
std::vector<Plot*> find_ways(Site& site);

/// The way that leaves a plot by one of its ports. Its `entry` is left for the caller.
Way way_through(const Site& site, Plot& plot, std::size_t port);

/// The s from which the way runs along a plot: the driver's, or its entry's.
double entry_s(const Site& site, const Plot& plot);

/// Whether the driver would have to turn round to reach that s.
bool is_behind(const Site& site, const Plot& plot, double s);

/// Of two places that cannot both have a road, whether the first should give way: what is behind the driver does,
/// else what is not fixed, else what turns off more, else what lies beyond the later port or further on.
bool has_weaker_claim(const Site& site, const Plot& first, double first_s, const Plot& second, double second_s);

} // namespace roadloom
