// One measure by one or two factors.
#pragma once

#include "records/analysis/chart.hpp"

#include <map>

namespace roadloom {

struct PlottedFactor {
    std::string name;
    std::string unit;
    std::vector<std::string> levels;

    /// A level with its unit.
    std::string label(const std::string& level) const;
};

/// A measure's value in one trial, or at one asking of a scale.
struct FactorObservation {
    std::string participant;
    std::map<std::string, std::string> levels; ///< by factor; it lacks those that do not bear on it
    double value = 0;

    bool has(const PlottedFactor& factor, const std::string& level) const;
};

/// Each participant's mean as a point, and the mean of those with its 95 % interval. `lines` may be null.
void add_factor_plot(pugi::xml_node parent, const std::string& title, std::span<const FactorObservation> observations,
                     const PlottedFactor& across, const PlottedFactor* lines);

} // namespace roadloom
