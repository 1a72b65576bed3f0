#include "experiment/step_times.hpp"

#include <algorithm>
#include <cmath>

namespace roadloom {
namespace {

constexpr double bin_ratio = 1.01;

} // namespace

void StepTimes::add(Clock::duration time) {
    const double nanoseconds = std::max(1.0, std::chrono::duration<double, std::nano>(time).count());
    const auto bin = static_cast<std::size_t>(std::log(nanoseconds) / std::log(bin_ratio));
    ++counts_[std::min(bin, counts_.size() - 1)];
    ++total_;
    longest_ = std::max(longest_, nanoseconds);
}

double StepTimes::quantile(double share) const {
    double within = 0;
    for (std::size_t bin = 0; bin < counts_.size(); ++bin) {
        within += static_cast<double>(counts_[bin]);
        if (within >= share * static_cast<double>(total_))
            return std::min(std::pow(bin_ratio, bin + 1), longest_) / 1e6;
    }
    return longest_ / 1e6;
}

} // namespace roadloom
