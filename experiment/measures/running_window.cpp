#include "experiment/measures/running_window.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace roadloom {

void RunningWindow::add(std::optional<double> sample) {
    if (ring_.size() < capacity_)
        ring_.emplace_back();
    if (const auto oldest = std::exchange(ring_[next_], sample))
        sums_.add(*oldest, -1);
    if (sample) {
        sums_.add(*sample, 1);
        lap_.add(*sample, 1);
    }
    if (++next_ == capacity_) {
        next_ = 0;
        sums_ = std::exchange(lap_, {});
    }
}

void RunningWindow::fill_in(std::size_t steps_ago, double sample) {
    if (steps_ago >= ring_.size())
        return;
    ring_[(next_ + capacity_ - 1 - steps_ago) % capacity_] = sample;
    sums_.add(sample, 1);
    if (steps_ago < next_)
        lap_.add(sample, 1);
}

double RunningWindow::mean() const {
    return sums_.count > 0 ? sums_.values / sums_.count : 0;
}

double RunningWindow::standard_deviation() const {
    if (sums_.count < 2)
        return 0;
    return std::sqrt(std::max(0.0, sums_.squares - sums_.values * mean()) / (sums_.count - 1));
}

} // namespace roadloom
