// Least-effort pedestrians on the square of Dutta and McLeod: their speed, and how long they take to cross.
#pragma once

#include "traffic_gpu/pedestrians/kernels/square.hpp"
#include "traffic_gpu/traffic_options.hpp"

namespace roadloom {

std::unique_ptr<traffic::Square> square_for(const traffic::SquareSetup& setup, const TrafficOptions& options);

/// Agents times steps in a second of wall-clock time: two groups, from their start through their meeting.
double measure_square_rate(traffic::Index agents, const TrafficOptions& options);

struct SquareCrossing {
    std::vector<std::uint32_t> steps; ///< in which each agent arrived, of those who did; sorted
    std::array<double, 4> means{};    ///< of those steps, by Bound
    bool has_kept_count = true;       ///< of taken cells, at every hundredth step and at the end

    double mean() const;
    /// Of those who arrived.
    std::uint32_t quantile(double share) const;
};

/// Until all have arrived, or for the paper's 6,000 steps.
SquareCrossing cross_square(const traffic::SquareSetup& setup, const TrafficOptions& options);

} // namespace roadloom
