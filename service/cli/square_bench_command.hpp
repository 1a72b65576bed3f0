// The pedestrians' part of `bench crowd`.
#pragma once

#include "records/formats/json.hpp"
#include "service/cli/commands.hpp"

namespace roadloom {

Json pedestrian_rate(const BenchArguments& arguments, const Console& console);

/// `bench crossing`: the experiments of Dutta and McLeod.
Json crossing_bench(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
