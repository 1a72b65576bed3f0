#include "scenario/compile/steps.hpp"

namespace roadloom {

void compile_signs(const NodeDescription& /*description*/, Node& /*node*/, Compilation& /*state*/) {}

void compile_sign_action(const RuleDescription& /*description*/, Rule& /*rule*/, Compilation& /*state*/) {}

void compile_country(Compilation& /*state*/) {}

} // namespace roadloom
