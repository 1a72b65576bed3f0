#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

namespace roadloom {

/// The first and last seed of a property test. ROADLOOM_SEEDS=1000-2000 gives others than the usual ones.
inline std::pair<std::uint64_t, std::uint64_t> seeds_or(std::uint64_t first, std::uint64_t last) {
    const char* const given = std::getenv("ROADLOOM_SEEDS");
    if (given == nullptr)
        return {first, last};
    const std::string text = given;
    return {std::stoull(text), std::stoull(text.substr(text.find('-') + 1))};
}

} // namespace roadloom
