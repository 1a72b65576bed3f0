#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace roadloom {

/// Statistics of the samples of the last so many steps, at a constant cost for each. A step may have no sample.
class RunningWindow {
public:
    explicit RunningWindow(std::size_t steps) : capacity_(steps > 0 ? steps : 1) {}

    void add(std::optional<double> sample);
    /// Gives a sample to a step that had none. The latest step is 0 steps ago.
    void fill_in(std::size_t steps_ago, double sample);

    std::size_t capacity() const { return capacity_; }
    /// In order, for as long as there have been no more steps than it holds.
    const std::vector<std::optional<double>>& samples() const { return ring_; }
    /// 0 without samples.
    double mean() const;
    /// With N - 1. 0 with fewer than two samples.
    double standard_deviation() const;

private:
    struct Sums {
        double count = 0;
        double values = 0;
        double squares = 0;

        void add(double sample, double times) {
            count += times;
            values += times * sample;
            squares += times * sample * sample;
        }
    };

    std::size_t capacity_;
    std::vector<std::optional<double>> ring_;
    std::size_t next_ = 0;
    Sums sums_;
    Sums lap_; // of the ring up to next_; it replaces sums_ each time round, so that rounding never builds up
};

} // namespace roadloom
