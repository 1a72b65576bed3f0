// Numbers with units, the same in every locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace roadloom {

enum class Dimension {
    number, ///< bare or in %
    length,
    time,
    speed, ///< must carry its unit
    angle, ///< must carry its unit
    acceleration,
    frequency,
    any, ///< bare or with any unit
};

struct Unit {
    std::string_view name;
    Dimension dimension = Dimension::number;
    double times = 1;
    double over = 1;

    double to_si(double value) const { return value * times / over; }
};

/// The unit of that name, in any letter case, or null.
const Unit* find_unit(std::string_view name);

/// As spelling_hint, for what stands in the place of a unit.
std::string unit_hint(std::string_view word, Dimension dimension);

/// Such as "a length".
std::string_view noun_of(Dimension dimension);

/// An SI value as messages show it, such as "80 km/h".
std::string quantity_text(double value, Dimension dimension);

/// The finite SI value of text such as "80 km/h" or "10km". Zero needs no unit.
/// Throws an InputError that starts with `key`.
double parse_quantity(std::string_view text, Dimension dimension, std::string_view key);

} // namespace roadloom
