// What formulas ask for, and where a key cannot take that.
#pragma once

#include "scenario/model/network.hpp"

namespace roadloom {

/// A number that is not as the scenario asks. Both are in SI.
struct Clamp {
    std::string key;
    std::string formula; ///< empty for a plain number that gives way to a formula beside it
    double asked = 0;    ///< it may be infinite, or no number
    double value = 0;
};

/// What a piece keeps of a parameter: the formula's result, also beyond the limits. It always equals itself.
double unclamped_reading(const Parameter& parameter, Evaluator& evaluator, const OperandValues& values);
/// The value that holds for such a reading.
double clamped_reading(const Parameter& parameter, double reading);

/// The path of a course's piece. `readings` go with the node's parameters.
std::vector<PathElement> varied_path(const Node& node, std::span<const double> readings);

/// Of a piece with these readings.
std::vector<Clamp> clamps_of(const Node& node, std::span<const double> readings);
/// With these values of the variables.
std::vector<Clamp> clamps_of(const Actor& actor, Evaluator& evaluator, const OperandValues& values);

/// As a scenario names it.
std::string_view key_of(double ActorSettings::*number);

} // namespace roadloom
