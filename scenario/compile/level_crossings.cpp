#include "scenario/compile/steps.hpp"

namespace roadloom {

void compile_level_crossings(const NodeDescription& /*description*/, Node& /*node*/, Compilation& /*state*/) {}

} // namespace roadloom
