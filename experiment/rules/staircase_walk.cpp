#include "experiment/rules/staircase_walk.hpp"

#include <utility>

namespace roadloom {

double StaircaseWalk::answer(const Staircase& staircase, double level, bool is_success) {
    ++trials_;
    run_ = is_success ? std::max(run_, 0) + 1 : std::min(run_, 0) - 1;
    if (run_ < staircase.down && -run_ < staircase.up)
        return level;
    run_ = 0;
    const int direction = is_success ? 1 : -1;
    if (std::exchange(direction_, direction) == -direction && ++reversals_ > staircase.discard) {
        ++counted_;
        sum_ += level;
    }
    const double step = staircase.steps[std::min(static_cast<std::size_t>(reversals_), staircase.steps.size() - 1)];
    return staircase.limits.clamp(level + direction * staircase.harder * step);
}

std::array<double, 3> StaircaseWalk::readouts(double level) const {
    return {static_cast<double>(trials_), static_cast<double>(reversals_), counted_ > 0 ? sum_ / counted_ : level};
}

} // namespace roadloom
