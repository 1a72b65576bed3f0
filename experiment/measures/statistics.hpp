#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace roadloom {

/// Of the finite ones among some values, by Welford's method. Each is nothing where there are too few.
class Statistics {
public:
    void add(double value) {
        if (!std::isfinite(value))
            return;
        const double step = value - mean_;
        mean_ += step / ++count_;
        squares_ += step * (value - mean_);
        least_ = std::min(least_, value);
    }

    double count() const { return count_; }
    std::optional<double> mean() const { return count_ > 0 ? std::optional(mean_) : std::nullopt; }
    std::optional<double> least() const { return count_ > 0 ? std::optional(least_) : std::nullopt; }
    /// With N - 1.
    std::optional<double> deviation() const {
        return count_ > 1 ? std::optional(std::sqrt(squares_ / (count_ - 1))) : std::nullopt;
    }

private:
    double count_ = 0;
    double mean_ = 0;
    double squares_ = 0;
    double least_ = HUGE_VAL;
};

} // namespace roadloom
