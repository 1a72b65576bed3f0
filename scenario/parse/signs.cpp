#include "scenario/parse/sections.hpp"

namespace roadloom {

const KeyTable<SignsDescription> sign_keys{};
const KeyTable<SignActionDescription> sign_action_keys{};
const KeyTable<CountryDescription> country_keys{};

} // namespace roadloom
