#include "scenario/compile/steps.hpp"

namespace roadloom {

void compile_signals(const NodeDescription& /*description*/, Node& /*node*/, Compilation& /*state*/) {}

void compile_signal_action(const RuleDescription& /*description*/, Rule& /*rule*/, Compilation& /*state*/) {}

} // namespace roadloom
