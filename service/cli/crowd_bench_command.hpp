#pragma once

#include "records/json.hpp"
#include "service/cli/commands.hpp"

namespace roadloom {

Json crowd_bench(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
