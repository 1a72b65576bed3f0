// The part of a report that goes by a design's factors.
#pragma once

#include "records/analysis/factor_plot.hpp"
#include "records/analysis/trial_lines.hpp"

namespace roadloom {

/// Gathers the main trials and the scales of runs that may be pooled.
class FactorReport {
public:
    /// `run` must be the last that `study` was asked for.
    void add(const StudyTrials& study, const RunTrials& run, std::span<const TrialLine> lines);

    /// `whose` ends its headings.
    void write(pugi::xml_node parent, const std::string& whose) const;

private:
    struct Measure {
        std::string title;
        std::vector<FactorObservation> observations;
    };

    FactorObservation observation_in(const RunTrials& run, const TableLine& line);
    void note_level(const ColumnHeading& factor, const std::string& level);
    void add_asking(const StudyTrials& study, const RunTrials& run, const ScaleAsking& asking);
    std::vector<PlottedFactor> varied_factors(std::span<const FactorObservation> observations) const;
    void write_counts(pugi::xml_node parent) const;

    std::vector<PlottedFactor> factors_;
    std::vector<FactorObservation> trials_; // each with its number of deviations
    std::vector<Measure> measures_;
    std::vector<Measure> scores_;
};

} // namespace roadloom
