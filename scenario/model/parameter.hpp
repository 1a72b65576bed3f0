// Numbers of a scenario that may depend on its variables.
#pragma once

#include "base/expressions/expression.hpp"
#include "base/range.hpp"

#include <cmath>

namespace roadloom {

struct Parameter {
    double value = 0;                  ///< with the variables' first values
    std::optional<Expression> formula; ///< it reads nothing but variables
    Range limits;

    /// Within the limits. What is not a number gives the first value.
    double read(Evaluator& evaluator, const OperandValues& values) const {
        const double now = formula ? evaluator.value(*formula, values) : NAN;
        return std::isnan(now) ? value : limits.clamp(now);
    }
};

/// A number that each piece of a node has for itself.
struct NodeParameter {
    /// The first four belong to a step of a path. Fog is a range of sight in m, or 0 for none.
    enum class Target { length, angle, radius, transition, density, trucks, fog, pedestrians, birds, herds };

    Target target = Target::length;
    std::size_t step = 0; ///< of the path
    Parameter number;

    bool shapes_path() const { return target <= Target::transition; }
};

} // namespace roadloom
