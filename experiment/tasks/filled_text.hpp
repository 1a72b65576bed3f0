#pragma once

#include "base/expressions/expression.hpp"
#include "scenario/model/network.hpp"

namespace roadloom {

/// With each "{NAME}" that names a variable replaced by its value: a level's word, a speed in km/h, an angle in
/// degrees, or else the number in SI. Other braces stay.
std::string filled_text(std::string_view text, const Network& network, const OperandValues& values);

} // namespace roadloom
