// Numbers with units, the same in every locale.
#pragma once

#include <string_view>

namespace roadloom {

enum class Dimension {
    number, ///< bare or in %
    length,
    time,
    speed, ///< must carry its unit
    angle, ///< must carry its unit
    any,   ///< bare or with any unit
};

/// The finite SI value of text such as "80 km/h" or "10km". Throws an InputError that starts with `key`.
double parse_quantity(std::string_view text, Dimension dimension, std::string_view key);

} // namespace roadloom
