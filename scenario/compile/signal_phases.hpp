// The groups of an area's lights, and their times.
#pragma once

#include "scenario/compile/steps.hpp"

namespace roadloom {

inline constexpr double signal_walking_speed = 1.2; ///< m/s, by which a crosswalk's clearing time is set
inline constexpr double shortest_walk_time = 4;     ///< s of green for pedestrians

/// The country's, where the plan gives no others.
SignalSequence sequence_of(const SignalPlanDescription& plan, const Compilation& state);

/// s that people need from kerb to kerb. Nothing where the road has no place for a crosswalk.
std::optional<double> crosswalk_clearing_time(const CrossSection& section);

/// Its index; else an error.
std::optional<std::size_t> named_junction(const Map& map, const Name& id, Compilation& state);

/// Replaces the area's groups. After an error it leaves them as they are.
void compile_phases(const SignalPlanDescription& plan, Area& area, const NameTable& ports, Compilation& state);

} // namespace roadloom
