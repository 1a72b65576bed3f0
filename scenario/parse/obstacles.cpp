#include "scenario/parse/sections.hpp"

namespace roadloom {

const KeyTable<ObstaclesDescription> obstacle_keys{};

} // namespace roadloom
