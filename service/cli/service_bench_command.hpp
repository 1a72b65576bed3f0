#pragma once

#include "service/cli/commands.hpp"

namespace roadloom {

/// Prints its figures, unless JSON is asked for, and returns them.
Json service_bench(const std::shared_ptr<const Network>& network, const BenchArguments& arguments,
                   const Console& console);

} // namespace roadloom
