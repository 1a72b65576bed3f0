#include "scenario/parse/sections.hpp"

namespace roadloom {

const KeyTable<LaneChangesDescription> lane_change_keys{};

} // namespace roadloom
