// The ways from the driver to every piece, and which of two roads has the better claim.
#pragma once

#include "instantiation/layout/site.hpp"

#include <span>

namespace roadloom {

/// Sets the way of every plot that is linked to the driver's, or to a fixed one. Returns them, parents first.
std::vector<Plot*> find_ways(Site& site);

/// The way that leaves a plot by one of its ports. Its `entry` is left for the caller.
Way way_through(const Site& site, Plot& plot, std::size_t port);

/// The s from which the way runs along a plot: the driver's, or its entry's.
double entry_s(const Site& site, const Plot& plot);

/// Whether the way comes to that part of a plot from lesser s.
inline bool runs_with_s(const Site& site, const Plot& plot, Range s) {
    return s.middle() >= entry_s(site, plot);
}

/// Whether the driver would have to turn round to reach that s.
bool is_behind(const Site& site, const Plot& plot, double s);

/// Whether the driver can get to that s without turning round or meeting a closure.
bool is_reachable(const Site& site, const Plot& plot, double s);

/// Whether the way to `last` leads through `plot`, or ends there.
bool is_on_way_to(const Plot& plot, const Plot& last);

/// Of two places that cannot both have a road, whether the first should give way: what the driver cannot reach does,
/// else what they are less likely to, else what turns off more, else what lies beyond the later port or further on.
/// So a road never gives way to one that is reached through it.
bool has_weaker_claim(const Site& site, const Plot& first, double first_s, const Plot& second, double second_s);

/// Sets Plot::leads_on, and returns World::closed_exits. `order` comes from find_ways.
std::vector<PiecePort> find_closed_exits(const Site& site, std::span<Plot* const> order);

} // namespace roadloom
