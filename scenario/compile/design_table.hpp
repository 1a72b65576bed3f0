// The rows of the road design guidelines, from data/tables/design_rules.yaml.
#pragma once

#include "scenario/parse/scenario.hpp"

namespace roadloom {

class DesignTable {
public:
    /// Throws an InputError where the file has faults.
    explicit DesignTable(ScenarioFiles& files);

    /// The first rural row for at least that speed, else the first such motorway row, else the last row.
    const DesignRules& for_speed(double speed) const;

    /// Nothing where no choice is made, or after an error.
    std::optional<DesignRules> chosen(const DesignChoice& choice, std::vector<Diagnostic>& diagnostics) const;

    /// For `path: auto`: the row for that speed, and then all slower ones.
    std::vector<DesignRules> rows_from(double speed) const;

    /// The most by which a loop may miss, and be eased shut.
    struct Easing {
        double distance = 0; ///< m
        double angle = 0;    ///< rad
    };
    Easing easing() const { return easing_; }

private:
    Easing easing_;
    std::vector<DesignRules> slow_;
    std::vector<DesignRules> rural_;
    std::vector<DesignRules> motorway_;
    std::vector<std::string> classes_; ///< of the motorway rows
};

} // namespace roadloom
