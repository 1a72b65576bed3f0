#include "service/bench/square_bench.hpp"

#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"

#include <chrono>
#include <numeric>

namespace roadloom {

std::unique_ptr<traffic::Square> square_for(const traffic::SquareSetup& setup, const TrafficOptions& options) {
    return traffic::settle_backend(options.backend) == traffic::Backend::cuda
               ? traffic::cuda_square(setup)
               : traffic::cpu_square(setup, options.threads);
}

double measure_square_rate(traffic::Index agents, const TrafficOptions& options) {
    constexpr int steps = 1000;
    const auto square = square_for(traffic::square_setup(agents, 2, Key(1)), options);
    const auto start = std::chrono::steady_clock::now();
    for (int step = 0; step < steps; ++step)
        square->step();
    square->arrived(); // waits for the device
    return static_cast<double>(agents) * steps /
           std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double SquareCrossing::mean() const {
    return std::accumulate(steps.begin(), steps.end(), 0.0) / static_cast<double>(steps.size());
}

std::uint32_t SquareCrossing::quantile(double share) const {
    return steps.empty() ? 0 : steps[static_cast<std::size_t>(share * static_cast<double>(steps.size() - 1))];
}

SquareCrossing cross_square(const traffic::SquareSetup& setup, const TrafficOptions& options) {
    constexpr int most_steps = 6000;
    const auto square = square_for(setup, options);
    SquareCrossing found;
    for (int step = 1; step <= most_steps; ++step) {
        square->step();
        if (step % 100 != 0)
            continue;
        found.has_kept_count = found.has_kept_count && square->taken_cells() == setup.agents.size();
        if (square->arrived() == setup.agents.size())
            break;
    }
    std::array<double, 4> counts{};
    for (const traffic::SquareAgent& agent : square->agents())
        if (const auto group = static_cast<std::size_t>(agent.bound); agent.arrived != 0) {
            found.steps.push_back(agent.arrived);
            found.means.at(group) += (agent.arrived - found.means.at(group)) / ++counts.at(group);
        }
    std::ranges::sort(found.steps);
    return found;
}

} // namespace roadloom
