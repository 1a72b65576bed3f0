#include "network/land/land_type.hpp"

#include <array>

namespace roadloom {

std::string_view name_of(Surface surface) {
    constexpr std::array<std::string_view, 5> names{"asphalt", "pavement", "grass", "field", "forest"};
    return names.at(static_cast<std::size_t>(surface));
}

std::vector<std::string> object_kinds(const LandType& type) {
    std::vector<std::string> names;
    names.reserve(type.kinds.size());
    for (const ObjectKind& kind : type.kinds)
        names.push_back(kind.name);
    return names;
}

} // namespace roadloom
