#pragma once

#include "records/formats/json.hpp"
#include "service/cli/commands.hpp"

namespace roadloom {

Json crowd_bench(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
