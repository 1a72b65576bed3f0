// The course of an up-down staircase in one drive: a transformed up-down rule.
#pragma once

#include "base/fields.hpp"
#include "scenario/model/staircase.hpp"

namespace roadloom {

class StaircaseWalk {
public:
    /// The level of the next trial, after one at `level`.
    double answer(const Staircase& staircase, double level, bool is_success);

    /// In the order of staircase_readouts. Until a reversal counts, the threshold is the present `level`.
    std::array<double, 3> readouts(double level) const;

    friend Fields fields_of(StaircaseWalk& walk) {
        return {{"trials", walk.trials_},       {"run", walk.run_},         {"direction", walk.direction_},
                {"reversals", walk.reversals_}, {"counted", walk.counted_}, {"sum", walk.sum_}};
    }

private:
    int trials_ = 0;
    int run_ = 0;       ///< successes in a row since the last step, or if negative failures
    int direction_ = 0; ///< of the last step: 1 harder, -1 easier
    int reversals_ = 0;
    int counted_ = 0; ///< reversals in the sum
    double sum_ = 0;  ///< of their levels
};

} // namespace roadloom
