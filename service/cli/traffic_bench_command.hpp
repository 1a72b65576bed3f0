#pragma once

#include "records/formats/json.hpp"
#include "service/cli/commands.hpp"

namespace roadloom {

/// On a map that is given, in a drive of a scenario that is given, or else on grids of its own and in a drive.
Json traffic_bench(const std::shared_ptr<const Network>& network, const BenchArguments& arguments,
                   const Console& console);

Json flow_bench(const BenchArguments& arguments, const Console& console);

} // namespace roadloom
