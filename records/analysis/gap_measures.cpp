#include "records/analysis/gap_measures.hpp"

#include "experiment/car/car.hpp"
#include "records/analysis/row_context.hpp"

namespace roadloom {
namespace {

constexpr double waiting_speed = 1;   // m/s below which the driver waits
constexpr double creeping_reach = 25; // m within which they may move up and wait again
constexpr double queue_gap = 8;       // m to a vehicle ahead within which they only queue
constexpr double queue_speed = 3;     // m/s of that vehicle, at most
constexpr double path_length = 30;    // m from the last stop, in which the path of others is crossed or joined
constexpr double watched_for = 20;    // s from setting off, within which a vehicle closes the accepted gap

struct OfferedGap {
    double opens = 0;                     // s of the run
    bool is_lag = false;                  // it opens with the driver's arrival
    std::optional<PassingVehicle> closer; // nothing where nobody follows

    std::optional<double> size() const {
        return closer ? std::optional(std::max(closer->front - opens, 0.0)) : std::nullopt;
    }
    bool is_accepted() const { return !closer || closer->is_after_driver; }
};

bool is_waiting(const TraceStep& step) {
    const bool queues = step.ahead && step.ahead->gap < queue_gap && step.ahead->speed < queue_speed;
    return step.speed < waiting_speed && !step.is_held && !queues;
}

/// Nothing where the driver does not get on their way again.
std::optional<DriverWait> wait_from(const Trace& trace, std::uint64_t arrives) {
    const std::vector<TraceStep>& steps = trace.steps;
    const auto goes_on = [&](std::uint64_t step) { return step + 1 < steps.size() && !steps[step + 1].is_held; };
    const auto within = [&](std::uint64_t step, std::uint64_t from, double way) {
        return steps[step].odometer - steps[from].odometer < way;
    };
    DriverWait wait{arrives, arrives};
    for (std::uint64_t step = arrives; goes_on(step) && within(step, wait.sets_off, creeping_reach); ++step)
        wait.sets_off = is_waiting(steps[step]) ? step : wait.sets_off;
    // Those at a green light wait for a gap from then on.
    for (const StoredEvent& event : trace.events)
        if (wait.arrives < event.step && event.step <= wait.sets_off && is_a(event, "signal") &&
            text_in(event, "aspect") == "green" && number_in(event, "distance") < creeping_reach)
            wait.arrives = event.step;
    wait.watched_until = wait.sets_off + static_cast<std::uint64_t>(watched_for * trace.run.options.drive.rate);
    for (std::uint64_t step = wait.sets_off;
         step < steps.size() && step <= wait.watched_until && within(step, wait.sets_off, path_length); ++step) {
        wait.crosses = within(step, wait.sets_off, car::length) ? step : wait.crosses;
        wait.is_through = step;
    }
    return null_unless(wait.is_through > wait.crosses, wait);
}

/// A driver who takes a stream's gap without a stop has waited for no time, where they were slowest before it.
void add_rolling_waits(std::vector<DriverWait>& waits, const Trace& trace) {
    const std::vector<TraceStep>& steps = trace.steps;
    for (const StoredEvent& event : trace.events) {
        if (event.step >= steps.size() || !is_a(event, "gap_decision") || !number_in(event, "gap"))
            continue;
        const auto is_before = [&](std::uint64_t step, double way) {
            return steps[event.step].odometer - steps[step].odometer < way;
        };
        std::uint64_t slowest = event.step;
        for (std::uint64_t step = event.step; step > 0 && is_before(step, path_length / 2); --step)
            slowest = is_before(slowest, car::length) || steps[step].speed < steps[slowest].speed ? step : slowest;
        const auto covers = [&](const DriverWait& wait) {
            return wait.arrives <= event.step && event.step <= wait.is_through;
        };
        if (const auto wait = std::ranges::none_of(waits, covers) ? wait_from(trace, slowest) : std::nullopt)
            waits.push_back(*wait);
    }
    std::ranges::sort(waits, {}, &DriverWait::arrives);
}

/// The last is the accepted one. There is none where no vehicle passes. A stop beyond the last vehicle's path, as for
/// people at the exit, is taken out of the wait.
std::vector<OfferedGap> gaps_in(DriverWait& wait, const Trace& trace, Playback& playback) {
    std::vector<Outline> car;
    for (std::uint64_t step = wait.arrives; step <= wait.is_through; ++step)
        car.push_back({trace.steps[step].place, direction(trace.steps[step].heading), car::length / 2, car::width / 2});
    std::vector<PassingVehicle> passing = vehicles_passing(playback, wait, car);
    if (!passing.empty() && passing.back().entered < wait.sets_off) {
        wait.sets_off = passing.back().entered;
        while (wait.sets_off > wait.arrives && !is_waiting(trace.steps[wait.sets_off]))
            --wait.sets_off;
        passing = vehicles_passing(playback, wait, car);
    }
    std::vector<OfferedGap> gaps;
    OfferedGap open{static_cast<double>(wait.arrives) / trace.run.options.drive.rate, true};
    for (const PassingVehicle& vehicle : passing) {
        if (vehicle.front > open.opens || vehicle.is_after_driver) // else it is abreast of the one before
            gaps.push_back({open.opens, open.is_lag, vehicle});
        open = {std::max(open.opens, vehicle.rear)};
    }
    if (!passing.empty() && !passing.back().is_after_driver)
        gaps.push_back(open);
    return gaps;
}

const ColumnHeading safety_margin_heading{
    "safety_margin_s", "s", "Safety margin",
    "the least time between the car's and the next vehicle's covering the same ground; 0 at a collision"};

TableLine gap_line(const RunTrials* run, const RecordedTrial* trial, double arrival, std::size_t wait,
                   std::size_t number, const OfferedGap& gap) {
    TableLine line = line_in_context(run, trial);
    line.add({"driven_again", "", "Whether its trial was broken off, and driven again in a later run", "", {"0", "1"}},
             trial != nullptr && trial->is_driven_again);
    line.add({"wait", "", "The number of this wait in its run", "from 1"}, wait);
    line.add({"gap_number", "", "The gap's number in its wait",
              "from 1; 0 for the lag, from the arrival to the first vehicle"},
             number);
    line.add({"time_s", "s", "When the gap opened", "in the run's time"}, gap.opens);
    line.add({"waited_s", "s", "How long the driver had waited by then"}, gap.opens - arrival);
    line.add({"gap_s", "s", "The gap", "from a rear to the next front; empty where no vehicle followed"}, gap.size());
    line.add({"accepted", "", "Whether the driver took it", "", {"0", "1"}}, gap.is_accepted());
    const PassingVehicle closer = gap.closer.value_or(PassingVehicle());
    line.add({"vehicle", "", "The id of the vehicle that closed it"}, null_unless(gap.closer.has_value(), closer.id));
    line.add({"vehicle_kind", "", "Its kind", "", levels_from(vehicle_names)},
             std::string(gap.closer ? vehicle_names.at(static_cast<std::size_t>(closer.kind)) : ""));
    line.add({"vehicle_speed_m_per_s", "m/s", "Its speed"}, null_unless(gap.closer.has_value(), closer.speed));
    line.add(safety_margin_heading, closer.margin);
    return line;
}

} // namespace

std::vector<DriverWait> waits_in(const Trace& trace) {
    const std::vector<TraceStep>& steps = trace.steps;
    std::vector<DriverWait> waits;
    for (std::uint64_t step = 1; step < steps.size(); ++step)
        if (is_waiting(steps[step]) && !is_waiting(steps[step - 1]) && !steps[step - 1].is_held)
            if (const std::optional<DriverWait> wait = wait_from(trace, step)) {
                waits.push_back(*wait);
                step = wait->sets_off;
            }
    add_rolling_waits(waits, trace);
    return waits;
}

void add_gap_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial,
                     std::span<const DriverWait> waits) {
    for (DriverWait wait : waits) {
        if (wait.crosses < trial.begun->step || wait.crosses >= trial.last_step)
            continue;
        const std::vector<OfferedGap> gaps = gaps_in(wait, run.trace, run.playback);
        if (gaps.empty())
            continue;
        std::int64_t rejected = 0;
        std::optional<double> longest;
        for (const OfferedGap& gap : gaps)
            if (!gap.is_accepted() && !gap.is_lag) {
                ++rejected;
                longest = std::max(longest, gap.size());
            }
        const OfferedGap& taken = gaps.back();
        line.role = ColumnRole::measure;
        line.add(
            {"accepted_gap_s", "s", "Accepted gap", "from a rear to the next front; empty where no vehicle followed"},
            taken.size());
        line.add({"rejected_gaps", "", "Rejected gaps", "between two vehicles, so without the lag"}, rejected);
        line.add({"longest_rejected_gap_s", "s", "Longest rejected gap"}, longest);
        line.add({"waiting_time_s", "s", "Waiting time", "from falling below 1 m/s until setting off for good"},
                 static_cast<double>(wait.sets_off - wait.arrives) / run.trace.run.options.drive.rate);
        line.add(safety_margin_heading, taken.closer ? taken.closer->margin : std::nullopt);
        return;
    }
}

TableLine blank_gap_line() {
    return gap_line(nullptr, nullptr, 0, 0, 0, {});
}

void add_gap_lines(TableUnion& table, const RunTrials& run, const Trace& trace, Playback& playback) {
    std::size_t waits = 0;
    for (DriverWait& wait : waits_in(trace)) {
        const std::vector<OfferedGap> gaps = gaps_in(wait, trace, playback);
        waits += gaps.empty() ? 0 : 1;
        const double rate = trace.run.options.drive.rate;
        const double arrival = static_cast<double>(wait.arrives) / rate;
        const RecordedTrial* trial = run.trial_at(static_cast<double>(wait.crosses) / rate);
        for (std::size_t number = 0; const OfferedGap& gap : gaps)
            table.add(gap_line(&run, trial, arrival, waits, gap.is_lag ? 0 : ++number, gap));
    }
}

} // namespace roadloom
