// Signs and gantries, and the rules that set them.
#pragma once

#include "base/name_table.hpp"

namespace roadloom {

struct SignsDescription {};

struct SignActionDescription {};

struct CountryDescription {};

} // namespace roadloom
