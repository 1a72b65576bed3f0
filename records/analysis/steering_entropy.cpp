#include "records/analysis/steering_entropy.hpp"

namespace roadloom {
namespace {

constexpr double entropy_interval = 0.15;      // s between two angles
constexpr double least_baseline_speed = 1;     // m/s; a standing driver's still wheel says nothing
constexpr double baseline_share = 0.9;         // of the errors lie within alpha
constexpr double least_entropy_alpha = 1e-6;   // rad
constexpr std::size_t shortest_baseline = 200; // errors, which is 30 s
constexpr double fewest_entropy_errors = 9;    // one for each bin
constexpr std::array entropy_edges{-5.0, -2.5, -1.0, -0.5, 0.5, 1.0, 2.5, 5.0}; // times alpha

struct WheelSample {
    double angle = 0; // rad
    double speed = 0; // m/s
    bool is_held = false;
};

/// Between the two nearest ranks, linearly. The values must not be empty.
double baseline_quantile(std::vector<double> values) {
    std::ranges::sort(values);
    const double rank = baseline_share * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(rank);
    return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], rank - std::floor(rank));
}

/// Those of the main and catch trials, and of their windows.
std::vector<Range> steps_under_test(const RunTrials& run) {
    std::vector<Range> steps;
    for (const RecordedTrial& trial : run.trials)
        if (!trial.is_practice())
            for (const auto& [first, last] : {std::pair(trial.begun->step, trial.last_step), run.window_of(trial)})
                steps.push_back({static_cast<double>(first), static_cast<double>(last)});
    return steps;
}

} // namespace

std::vector<SteeringError> steering_errors_of(Database& study, const RunRecord& run) {
    std::vector<WheelSample> samples;
    Rows rows = study.query("SELECT steering_wheel, speed, held FROM samples WHERE run = ? ORDER BY step", run.id);
    for (WheelSample sample; rows.next(sample.angle, sample.speed, sample.is_held);)
        samples.push_back(sample);
    // Rounded, so that one that falls on a step takes that step alone.
    const auto step_of = [&](int count) {
        return std::round(count * entropy_interval * run.options.drive.rate * 1e6) / 1e6;
    };
    const auto below = [&](int count) { return samples.begin() + static_cast<std::ptrdiff_t>(step_of(count)); };
    const auto above = [&](int count) {
        return samples.begin() + static_cast<std::ptrdiff_t>(std::ceil(step_of(count)));
    };
    const auto angle = [&](int count) {
        return std::lerp(below(count)->angle, above(count)->angle, step_of(count) - std::floor(step_of(count)));
    };
    std::vector<SteeringError> errors;
    for (int count = 3; step_of(count) + 1 <= static_cast<double>(samples.size()); ++count) {
        if (std::ranges::any_of(below(count - 3), above(count) + 1, &WheelSample::is_held))
            continue;
        const double change = angle(count - 1) - angle(count - 2);
        const double foretold = angle(count - 1) + change + (change - (angle(count - 2) - angle(count - 3))) / 2;
        errors.push_back(
            {step_of(count), angle(count) - foretold, std::abs(below(count)->speed) >= least_baseline_speed});
    }
    return errors;
}

EntropyBaselines::Whose EntropyBaselines::whose(const RunRecord& run) {
    return {run.participant(), run.driver, run.options.is_simulated, run.excluded.has_value()};
}

const EntropyBaseline& EntropyBaselines::of(const RunRecord& run) {
    const Whose key = whose(run);
    if (!known_.contains(key))
        known_[key] = find(key);
    return known_[key];
}

EntropyBaseline EntropyBaselines::find(const Whose& wanted) {
    std::vector<double> all;
    std::vector<double> outside;
    for (const RunRecord& run : study_.runs()) {
        if (whose(run) != wanted)
            continue;
        const std::vector<Range> tested = steps_under_test(RunTrials(study_.study(), study_.revisions(), run));
        for (const SteeringError& error : steering_errors_of(study_.study(), run)) {
            if (!error.is_moving)
                continue;
            all.push_back(std::abs(error.angle));
            if (std::ranges::none_of(tested, [&](Range steps) { return steps.contains(error.step); }))
                outside.push_back(all.back());
        }
    }
    const bool has_enough = outside.size() >= shortest_baseline;
    const double alpha = all.empty() ? 0 : baseline_quantile(std::move(has_enough ? outside : all));
    return {null_unless(alpha >= least_entropy_alpha, alpha), has_enough};
}

std::optional<double> steering_entropy(std::span<const SteeringError> errors, Range steps, double alpha) {
    std::array<double, entropy_edges.size() + 1> bins{};
    double count = 0;
    for (const SteeringError& error : errors)
        if (steps.contains(error.step)) {
            ++bins.at(static_cast<std::size_t>(std::ranges::upper_bound(entropy_edges, error.angle / alpha) -
                                               entropy_edges.begin()));
            ++count;
        }
    double entropy = 0;
    for (const double bin : bins)
        if (bin > 0)
            entropy -= bin / count * std::log(bin / count) / std::log(static_cast<double>(bins.size()));
    return null_unless(count >= fewest_entropy_errors, entropy);
}

} // namespace roadloom
