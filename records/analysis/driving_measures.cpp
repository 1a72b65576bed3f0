#include "records/analysis/driving_measures.hpp"

#include "records/analysis/encroachment.hpp"
#include "records/analysis/step_pool.hpp"
#include "records/analysis/take_over_columns.hpp"

namespace roadloom {
namespace {

constexpr double longest_encroachment_search = 30;                                      // s after the event
constexpr std::array<std::string_view, 3> reaction_means{"brake", "throttle", "wheel"}; // by Reaction::By

/// The first reaction after a step, of the controls that `only` leaves. A hold ends the wait.
Reaction reaction_after(const Trace& trace, std::size_t step, double within, Controls (*only)(const Controls&)) {
    const double rate = trace.run.options.drive.rate;
    const ReactionDetector detector(0, only(trace.steps[step].controls), within);
    for (std::size_t next = step + 1; next < trace.steps.size(); ++next) {
        if (trace.steps[next - 1].is_held || trace.steps[next].is_held)
            break;
        if (const auto reaction =
                detector.add(static_cast<double>(next - step) / rate, only(trace.steps[next].controls)))
            return *reaction;
    }
    return {};
}

void measure_reactions(DrivingMeasures& measures, const DrivenRun& run, const StoredEvent& event) {
    const double within = number_in(event, "react_within").value_or(run.trials.network->design.window.high);
    const auto after = [&](Controls (*only)(const Controls&)) {
        return reaction_after(run.trace, event.step, within, only);
    };
    const Reaction first = is_a(event, "amber") ? after(pedals_of) : after([](const Controls& all) { return all; });
    measures.reaction_time = first.time;
    measures.reaction_by = first.time ? reaction_means.at(static_cast<std::size_t>(first.by)) : "";
    measures.brake_reaction = after([](const Controls& all) { return Controls{.brake = all.brake}; }).time;
    measures.throttle_reaction = after([](const Controls& all) { return Controls{.throttle = all.throttle}; }).time;
    measures.steering_reaction =
        after([](const Controls& all) { return Controls{.steering_wheel = all.steering_wheel}; }).time;
}

/// A driver who waits for the actor may pass only after the window, so the rest of the trial is searched too.
std::optional<double> encroachment_in(const DrivenRun& run, const RecordedTrial& trial) {
    const std::uint64_t first = trial.event->step;
    const auto longest = static_cast<std::uint64_t>(longest_encroachment_search * run.trace.run.options.drive.rate);
    const std::uint64_t limit = std::min(
        {std::max(trial.last_step, run.trials.window_of(trial).second), first + longest, run.trace.steps.size() - 1});
    std::uint64_t last = first;
    while (last < limit && !run.trace.steps[last + 1].is_held)
        ++last;
    return post_encroachment_time(run.playback, *trial.event, last);
}

void measure_event(DrivingMeasures& measures, const DrivenRun& run, const RecordedTrial& trial) {
    const StoredEvent& event = *trial.event;
    for (const char* key : {"actor", "task", "kind"})
        if (measures.event.empty())
            measures.event = text_in(event, key);
    measures.event_time = time_in(event);
    measures.gap = number_in(event, "gap");
    if (const StoredEvent* response = run.trials.response_to(event);
        response != nullptr && text_in(*response, "outcome") == "hit")
        measures.response_time = number_in(*response, "response_time");
    if (event.step >= run.trace.steps.size())
        return;
    measures.event_speed = run.trace.steps[event.step].speed;
    if (text_in(event, "action") != "stream") // the driver is braking for their line anyway
        measure_reactions(measures, run, event);
    measures.encroachment = encroachment_in(run, trial);
}

/// m/s^2, from one step to the next. 0 where the car never slows.
std::optional<double> greatest_deceleration(std::span<const TraceStep> steps, double rate) {
    std::optional<double> greatest;
    for (std::size_t step = 1; step < steps.size(); ++step)
        if (!steps[step - 1].is_held && !steps[step].is_held)
            greatest = std::max(greatest.value_or(0), (steps[step - 1].speed - steps[step].speed) * rate);
    return greatest;
}

void measure_window(DrivingMeasures& measures, const DrivenRun& run, std::size_t first, std::size_t last) {
    const std::span<const TraceStep> steps = std::span(run.trace.steps).subspan(first, last + 1 - first);
    const double rate = run.trace.run.options.drive.rate;
    measures.window_from = static_cast<double>(first) / rate;
    measures.window_to = static_cast<double>(last) / rate;
    StepPool pool;
    for (const TraceStep& step : steps)
        pool.add(step, step.odometer);
    if (pool.is_empty())
        return;
    measures.mean_speed = pool.speed.mean();
    measures.sd_speed = pool.speed.deviation();
    measures.sdlp = pool.offset.deviation();
    measures.min_ttc = pool.ttc.least();
    measures.min_headway = pool.headway.least();
    measures.lane_departures = null_unless(pool.has_lane, static_cast<std::int64_t>(pool.departures));
    const auto collisions = [&](bool with_obstacles) {
        return std::ranges::count_if(run.trials.events, [&](const StoredEvent& event) {
            return first <= event.step && event.step <= last && !run.trace.steps[event.step].is_held &&
                   is_a(event, "collision") && event.fields.contains("obstacle") == with_obstacles;
        });
    };
    measures.collisions = collisions(false);
    measures.obstacle_collisions = collisions(true);
    measures.max_deceleration = greatest_deceleration(steps, rate);
    if (run.baseline.alpha)
        measures.entropy = steering_entropy(
            run.steering_errors, {static_cast<double>(first), static_cast<double>(last)}, *run.baseline.alpha);
}

void add_event_columns(TableLine& line, const DrivingMeasures& of) {
    line.role = ColumnRole::context;
    line.add({"event", "", "The trial's event", "its actor, or else the name or kind of a rule's stimulus"}, of.event);
    line.add({"event_time_s", "s", "When the event began", "in the run's time"}, of.event_time);
    line.add({"window_from_s", "s", "The first step of the window", "in the run's time"}, of.window_from);
    line.add({"window_to_s", "s", "The last step of the window", "in the run's time"}, of.window_to);
    line.role = ColumnRole::measure;
    line.add({"staged_gap_s", "s", "Gap as staged", "to the actor, as its event began"}, of.gap);
    line.add({"event_speed_m_per_s", "m/s", "Speed at the event"}, of.event_speed);
}

void add_reaction_columns(TableLine& line, const DrivingMeasures& of) {
    line.add({"reaction_time_s", "s", "Reaction time", "from the event to the first of the three reactions below"},
             of.reaction_time);
    line.add({"reaction_by", "", "The first reaction", "", levels_from(reaction_means)}, of.reaction_by);
    line.add({"brake_reaction_s", "s", "Brake reaction time", "until the pedal is 5 % of its travel further down"},
             of.brake_reaction);
    line.add({"throttle_reaction_s", "s", "Throttle reaction time",
              "until it is let up by half, and by at least 5 % of its travel"},
             of.throttle_reaction);
    line.add({"steering_reaction_s", "s", "Steering reaction time", "until the wheel is turned by 6 degrees"},
             of.steering_reaction);
    line.add({"response_time_s", "s", "Response time", "of the press that answered the event, if that is a stimulus"},
             of.response_time);
    line.add({"takeover_time_s", "s", "Take-over time",
              "from the automation's request, or its silent failure, until the driver overrides it or switches it off"},
             of.takeover_time);
}

void add_window_columns(TableLine& line, const DrivingMeasures& of) {
    line.add({"min_ttc_s", "s", "Least time to collision", "in the window; 0 at a collision"}, of.min_ttc);
    line.add({"min_headway_s", "s", "Least headway", "in the window, from front to front, at 1 m/s or more"},
             of.min_headway);
    line.add({"pet_s", "s", "Post-encroachment time",
              "the least time between the car's and a crossing actor's covering the same ground; 0 at a collision"},
             of.encroachment);
    line.add({"collisions", "", "Collisions", "in the window"}, of.collisions);
    line.add({"obstacle_collisions", "", "Collisions with things on the road", "in the window"},
             of.obstacle_collisions);
    line.add({"mean_speed_m_per_s", "m/s", "Mean speed", "in the window"}, of.mean_speed);
    line.add({"sd_speed_m_per_s", "m/s", "SD of speed", "in the window, with N - 1"}, of.sd_speed);
    line.add({"max_deceleration_m_per_s2", "m/s2", "Greatest deceleration", "in the window, from one step to the next"},
             of.max_deceleration);
    line.add({"sdlp_m", "m", "SDLP", "the SD of lane position in the window, with N - 1"}, of.sdlp);
    line.add({"lane_departures", "", "Lane departures", "in the window"}, of.lane_departures);
    line.add({"steering_entropy", "", "Steering entropy", "in the window, from 0 to 1"}, of.entropy);
    line.role = ColumnRole::context;
    line.add({"entropy_alpha_rad", "rad", "The participant's alpha",
              "the 90th percentile of the size of their baseline's prediction errors"},
             of.baseline.alpha);
    line.add({"entropy_baseline", "", "The driving that alpha comes from", "", {"outside_trials", "all"}},
             std::string(!of.baseline.alpha              ? ""
                         : of.baseline.is_outside_trials ? "outside_trials"
                                                         : "all"));
}

} // namespace

DrivingMeasures driving_measures_of(const DrivenRun& run, const RecordedTrial& trial) {
    DrivingMeasures measures;
    measures.baseline = run.baseline;
    if (trial.event != nullptr)
        measure_event(measures, run, trial);
    if (const StoredEvent* taken = take_over_in(run.trials, trial))
        measures.takeover_time = number_in(*taken, "takeover_time");
    if (const auto [first, last] = run.trials.window_of(trial); first <= last && last < run.trace.steps.size())
        measure_window(measures, run, first, last);
    return measures;
}

void add_driving_columns(TableLine& line, const DrivingMeasures& measures) {
    add_event_columns(line, measures);
    add_reaction_columns(line, measures);
    add_window_columns(line, measures);
}

} // namespace roadloom
