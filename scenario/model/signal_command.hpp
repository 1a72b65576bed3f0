// What a rule asks of lights.
#pragma once

#include <cstddef>

namespace roadloom {

struct SignalCommand {
    std::size_t node = 0;
};

} // namespace roadloom
