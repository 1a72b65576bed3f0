// What a rule asks of a gantry.
#pragma once

#include "scenario/model/parameter.hpp"

#include <cstddef>
#include <cstdint>
#include <string>

namespace roadloom {

/// What it does not give stays as it is. See GantryFace.
struct SignCommand {
    std::size_t node = 0;
    std::string gantry;
    std::optional<Parameter> limit; ///< m/s
    std::optional<std::uint32_t> closed;
    std::optional<std::string> warning;
    std::optional<std::string> text;
};

} // namespace roadloom
