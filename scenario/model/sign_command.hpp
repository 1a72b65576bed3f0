// What a rule asks of a gantry.
#pragma once

#include <cstddef>

namespace roadloom {

struct SignCommand {
    std::size_t node = 0;
};

} // namespace roadloom
