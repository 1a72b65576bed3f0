#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace roadloom {

/// Appends a number with six decimals, the same in every locale, and never as "-0.000000".
inline void append_decimal(std::string& text, double value) {
    std::array<char, 320> digits; // the largest double has 309
    const double shown = std::abs(value) <= 5e-7 ? 0 : value;
    text.append(digits.data(),
                std::to_chars(digits.data(), digits.data() + digits.size(), shown, std::chars_format::fixed, 6).ptr);
}

} // namespace roadloom
