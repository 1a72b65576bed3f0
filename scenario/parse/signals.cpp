#include "scenario/parse/sections.hpp"

namespace roadloom {

const KeyTable<SignalsDescription> signal_keys{};
const KeyTable<SignalActionDescription> signal_action_keys{};

} // namespace roadloom
