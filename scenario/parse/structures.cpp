#include "scenario/parse/sections.hpp"

namespace roadloom {

const KeyTable<StructuresDescription> structure_keys{};

} // namespace roadloom
