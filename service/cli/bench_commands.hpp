// The parts of `roadloom bench`. Each prints its figures, unless JSON is asked for, and returns them.
#pragma once

#include "service/cli/commands.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {

struct Bench {
    const BenchArguments& arguments;
    const Console& console;

    void print(std::string_view text) const { console.out << (arguments.json ? "" : text) << std::flush; }
};

/// On a map that is given, in a drive of a scenario that is given, or else on grids of its own and in a drive.
Json traffic_bench(const std::shared_ptr<const Network>& network, const Bench& bench);
Json service_bench(const std::shared_ptr<const Network>& network, const Bench& bench);
Json flow_bench(const Bench& bench);
Json crowd_bench(const Bench& bench);
/// The pedestrians' part of `bench crowd`.
Json pedestrian_rate(const Bench& bench);
/// The experiments of Dutta and McLeod.
Json crossing_bench(const Bench& bench);

} // namespace roadloom
