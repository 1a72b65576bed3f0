// Traffic lights, and the rules that set them.
#pragma once

#include "base/name_table.hpp"

namespace roadloom {

struct SignalsDescription {};

struct SignalActionDescription {};

} // namespace roadloom
