#include "scenario/compile/steps.hpp"

namespace roadloom {

void compile_lane_changes(const NodeDescription& /*description*/, Node& /*node*/, Compilation& /*state*/) {}

} // namespace roadloom
