#include "scenario/parse/sections.hpp"

namespace roadloom {

const KeyTable<LevelCrossingsDescription> level_crossing_keys{};

} // namespace roadloom
