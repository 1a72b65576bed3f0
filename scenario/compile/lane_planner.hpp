// From a course's stretches, parking and bus stops to its plan of lanes.
#pragma once

#include "scenario/compile/steps.hpp"

namespace roadloom {

/// Where in the file each change of the plan comes from. Nothing after an error, which leaves the lanes plain.
std::optional<std::vector<Source>> plan_lanes(const LaneChangesDescription& description, Course& course,
                                              Compilation& state);

} // namespace roadloom
