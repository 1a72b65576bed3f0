#pragma once

#include "base/text.hpp"

namespace roadloom {

/// Each copy has its number, from 0, in place of every '#'.
inline std::string repeated(const std::string& text, int count) {
    std::string result;
    for (int i = 0; i < count; ++i)
        result += replaced(text, "#", std::to_string(i));
    return result;
}

} // namespace roadloom
