#pragma once

#include <array>
#include <chrono>
#include <cstdint>

namespace roadloom {

/// The distribution of durations, to 1 %, in memory that does not grow.
class StepTimes {
public:
    using Clock = std::chrono::steady_clock;

    void add(Clock::duration time);

    /// The time that this share of all were within, rounded up, ms. 0 where there were none.
    double quantile(double share) const;

private:
    std::array<std::uint64_t, 2600> counts_{}; // by the logarithm to base 1.01 of the time in ns
    std::uint64_t total_ = 0;
    double longest_ = 0; // ns
};

} // namespace roadloom
