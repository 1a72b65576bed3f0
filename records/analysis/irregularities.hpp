// A report's lists of excluded runs and of deviations.
#pragma once

#include "records/analysis/chart.hpp"
#include "records/analysis/run_trials.hpp"

namespace roadloom {

class Irregularities {
public:
    void add(const RunTrials& run);
    /// Nothing for a study with neither trials nor exclusions.
    void write(pugi::xml_node parent) const;

private:
    std::vector<std::vector<std::string>> exclusions_; // the cells of each row
    std::vector<std::vector<std::string>> deviations_;
    bool has_trials_ = false;
};

} // namespace roadloom
