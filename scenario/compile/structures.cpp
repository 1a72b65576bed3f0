#include "scenario/compile/steps.hpp"

namespace roadloom {

void compile_structures(const NodeDescription& /*description*/, Node& /*node*/, Compilation& /*state*/) {}

} // namespace roadloom
