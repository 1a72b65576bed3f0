#pragma once

#include "instantiation/presentation.hpp"
#include "scenario/model/protocol.hpp"

namespace roadloom {

/// CSV with the columns time, button and, if need be, value. Throws an InputError with the rows that are wrong.
std::vector<Press> read_presses(const std::string& file, const std::vector<Button>& buttons);

} // namespace roadloom
