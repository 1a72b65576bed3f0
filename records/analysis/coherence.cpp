#include "records/analysis/coherence.hpp"

#include <complex>

namespace roadloom {
namespace {

constexpr double shortest_following = 20; // s; in less, a single braking would pass for a swing
constexpr double shortest_period = 5;     // s
constexpr double least_periods = 2;
constexpr double least_amplitude = 0.25; // m/s
constexpr double least_explained = 0.5;  // of the variance of the lead's speed
constexpr double fitted_rate = 2;        // Hz at which speeds are taken for the search of the period

struct SineFit {
    double frequency = 0; // Hz
    double amplitude = 0; // m/s
    double explained = 0; // the share of the variance
};

/// The longest run of steps behind one vehicle.
std::span<const TraceStep> longest_following(std::span<const TraceStep> steps) {
    const auto leader = [](const TraceStep& step) { return step.ahead && !step.is_held ? step.ahead->id : 0; };
    std::span<const TraceStep> longest;
    for (auto first = steps.begin(); first != steps.end();) {
        const auto last =
            std::find_if(first, steps.end(), [&](const TraceStep& step) { return leader(step) != leader(*first); });
        if (leader(*first) != 0 && last - first > std::ssize(longest))
            longest = {first, last};
        first = last;
    }
    return longest;
}

/// By least squares, beside a constant. `speeds` have a mean of 0, and lie `interval` s apart.
SineFit fit_sine(std::span<const double> speeds, double interval, double frequency) {
    std::vector<Vec2> terms;
    Vec2 mean;
    for (std::size_t index = 0; index < speeds.size(); ++index) {
        terms.push_back(direction(2 * pi * frequency * interval * static_cast<double>(index)));
        mean = mean + terms.back() / static_cast<double>(speeds.size());
    }
    Vec2 by_cosine; // the two columns of the normal equations, and their right side
    Vec2 by_sine;
    Vec2 moments;
    double squares = 0;
    for (std::size_t index = 0; index < speeds.size(); ++index) {
        const Vec2 term = terms[index] - mean;
        by_cosine = by_cosine + term.x * term;
        by_sine = by_sine + term.y * term;
        moments = moments + speeds[index] * term;
        squares += speeds[index] * speeds[index];
    }
    const Vec2 weights = Vec2{cross(moments, by_sine), cross(by_cosine, moments)} / cross(by_cosine, by_sine);
    return {frequency, norm(weights), squares > 0 ? dot(weights, moments) / squares : 0};
}

/// The sine that fits the lead's speed best: on a grid finer than the peak is wide, and then ever more closely.
SineFit dominant_sine(std::span<const TraceStep> steps, double rate) {
    constexpr int refinements = 14;
    const auto stride = static_cast<std::size_t>(rate / fitted_rate);
    std::vector<double> speeds;
    double sum = 0;
    for (std::size_t index = 0; index < steps.size(); index += stride)
        sum += speeds.emplace_back(steps[index].ahead.value_or(VehicleAhead()).speed);
    for (double& speed : speeds)
        speed -= sum / static_cast<double>(speeds.size());
    const double duration = static_cast<double>(steps.size()) / rate;
    SineFit best;
    const auto attempt = [&](double frequency) {
        if (const SineFit fit = fit_sine(speeds, static_cast<double>(stride) / rate, frequency);
            fit.explained > best.explained)
            best = fit;
    };
    const double spacing = 1 / (4 * duration);
    for (int index = 4; index * spacing <= 1 / shortest_period + spacing; ++index)
        attempt(index * spacing);
    for (int round = 1; round <= refinements && best.explained > 0; ++round)
        for (const double middle = best.frequency; const double sense : {-1, 1})
            attempt(middle + sense * std::ldexp(spacing, -round));
    return best;
}

struct CrossSpectrum {
    double lead = 0;
    double driver = 0;
    std::complex<double> cross;
};

/// Summed over segments of one period, each of which begins half a period after the last (Welch's method).
CrossSpectrum spectrum_at(std::span<const TraceStep> steps, std::size_t period) {
    CrossSpectrum sums;
    for (std::size_t first = 0; first + period <= steps.size(); first += period / 2) {
        std::complex<double> lead;
        std::complex<double> driver;
        for (std::size_t index = 0; index < period; ++index) {
            const auto turn = std::polar(1.0, -2 * pi * static_cast<double>(index) / static_cast<double>(period));
            lead += steps[first + index].ahead.value_or(VehicleAhead()).speed * turn;
            driver += (steps[first + index].speed - steps[first].speed) * turn; // so that a steady speed gives just 0
        }
        sums.lead += std::norm(lead);
        sums.driver += std::norm(driver);
        sums.cross += std::conj(lead) * driver;
    }
    return sums;
}

} // namespace

void add_coherence_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial) {
    constexpr double slack = 0.98; // so that a window of just two periods will do
    const auto [first, last] = run.trials.window_of(trial);
    if (first > last || last >= run.trace.steps.size())
        return;
    const double rate = run.trace.run.options.drive.rate;
    const std::span<const TraceStep> steps =
        longest_following(std::span(run.trace.steps).subspan(first, last + 1 - first));
    const double duration = static_cast<double>(steps.size()) / rate;
    const SineFit sine = duration >= shortest_following ? dominant_sine(steps, rate) : SineFit();
    if (sine.explained < least_explained || sine.amplitude < least_amplitude ||
        duration * sine.frequency < slack * least_periods)
        return;
    const CrossSpectrum sums = spectrum_at(steps, static_cast<std::size_t>(std::llround(rate / sine.frequency)));
    line.role = ColumnRole::measure;
    line.add(
        {"coherence", "", "Coherence", "squared, of the driver's speed with the lead's at its period, from 0 to 1"},
        sums.driver > 0 ? std::norm(sums.cross) / (sums.lead * sums.driver) : 0);
    line.add({"coherence_gain", "", "Gain in following", "the modulus; above 1, the driver swings more than the lead"},
             std::abs(sums.cross) / sums.lead);
    line.add({"coherence_delay_s", "s", "Delay in following", "by which the driver's speed lags behind the lead's"},
             null_unless(sums.driver > 0, -std::arg(sums.cross) / (2 * pi * sine.frequency)));
    line.role = ColumnRole::context;
    line.add({"lead_period_s", "s", "The period of the lead's speed", "of the sine that fits it best"},
             1 / sine.frequency);
}

} // namespace roadloom
