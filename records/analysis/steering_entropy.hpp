// Steering entropy after Nakayama and others (1999). docs/tables.md defines it.
#pragma once

#include "records/analysis/study_trials.hpp"

namespace roadloom {

/// By how much the wheel's angle differs from what its last three foretell.
struct SteeringError {
    double step = 0;  ///< at which it was taken; it may lie between two
    double angle = 0; ///< rad
    bool is_moving = false;
};

/// One for each 0.15 s of a run, but for those that a held step would go into.
std::vector<SteeringError> steering_errors_of(Database& study, const RunRecord& run);

struct EntropyBaseline {
    std::optional<double> alpha;    ///< rad; nothing where the wheel hardly moves
    bool is_outside_trials = false; ///< else it comes from all driving
};

/// Works each participant's out once.
class EntropyBaselines {
public:
    explicit EntropyBaselines(StudyTrials& study) : study_(study) {}

    const EntropyBaseline& of(const RunRecord& run);

private:
    /// A participant's runs share a baseline if they have the same driver, and are all excluded or all not.
    using Whose = std::tuple<std::string, std::string, bool, bool>;

    static Whose whose(const RunRecord& run);
    EntropyBaseline find(const Whose& wanted);

    StudyTrials& study_;
    std::map<Whose, EntropyBaseline> known_;
};

/// From 0 to 1, of the errors in those steps. Nothing where there are too few.
std::optional<double> steering_entropy(std::span<const SteeringError> errors, Range steps, double alpha);

} // namespace roadloom
