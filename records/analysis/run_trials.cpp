#include "records/analysis/run_trials.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// How an event departs from the design. Empty for one that does not, and for a `deviation`, which names its trial.
std::string departure_in(const StoredEvent& event) {
    const std::string kind = text_in(event, "event");
    const std::string actor = text_in(event, "actor");
    if (kind == "stage_missed")
        return fmt::format("the event of {} did not take place: {}", in_quotes(actor), text_in(event, "reason"));
    if (kind == "stage" && !text_in(event, "instead_of").empty())
        return fmt::format("{} was played by a vehicle of the kind {} instead of {}", in_quotes(actor),
                           text_in(event, "played_by"), text_in(event, "instead_of"));
    if (kind == "clamped")
        return fmt::format("{} of {} was {:g} instead of {:g}", in_quotes(text_in(event, "key")),
                           in_quotes(actor.empty() ? text_in(event, "node") : actor),
                           number_in(event, "value").value_or(NAN), number_in(event, "asked").value_or(NAN));
    if (kind == "conflict")
        return fmt::format("{} could not be laid as described: {}", in_quotes(text_in(event, "node")),
                           text_in(event, "reason"));
    if (kind == "edit" || kind == "pause")
        return fmt::format("the drive was {} at {:.1f} s", kind == "edit" ? "edited" : "paused", time_in(event));
    return "";
}

bool goes_on_with(const ScaleAsking& asking, const StoredEvent& answer) {
    return asking.scores.empty() && asking.trial == trial_named_by(answer) &&
           asking.occasion == text_in(answer, "occasion") &&
           std::ranges::none_of(asking.answers, [&](const StoredEvent* earlier) {
               return text_in(*earlier, "item") == text_in(answer, "item");
           });
}

} // namespace

RunTrials::RunTrials(Database& study, Revisions& revisions, RunRecord record)
    : run(std::move(record)), network(revisions.network(run.revision)), tasks(network->protocol.tasks),
      events(events_of(study, run.id)) {
    find_group(study);
    find_trials();
    find_askings();
    if (!trials.empty())
        find_tasks(study, revisions);
    for (const StoredEvent& event : events)
        place(event);
    for (RecordedTrial& trial : trials)
        if (trial.event == nullptr)
            trial.event = first_rule_stimulus(trial);
}

void RunTrials::find_tasks(Database& study, Revisions& revisions) {
    Rows rows = study.query("SELECT DISTINCT revision FROM edits WHERE run = ? AND revision IS NOT NULL", run.id);
    for (RevisionId revision = 0; rows.next(revision);) {
        const std::shared_ptr<const Network> edited = revisions.network(revision);
        for (const Task& task : edited->protocol.tasks)
            if (task_named(task.name) == nullptr)
                tasks.push_back(task);
    }
}

void RunTrials::find_group(Database& study) {
    for (const Factor& factor : network->design.between)
        if (const auto value = study.value<double>(
                "SELECT value FROM variables WHERE run = ? AND name = ? ORDER BY step LIMIT 1", run.id, factor.name)) {
            const std::optional<std::string> word = factor.word_of(*value);
            group[factor.name] = word ? Json(*word) : rounded(*value);
        }
}

void RunTrials::find_trials() {
    const auto is_start = [](const StoredEvent& event) { return is_a(event, "trial"); };
    for (auto first = std::ranges::find_if(events, is_start); first != events.end();) {
        const auto last = std::find_if(first + 1, events.end(), [&](const StoredEvent& event) {
            return is_a(event, "trial_end") || is_start(event);
        });
        RecordedTrial trial{
            .begun = &*first, .ended = last != events.end() ? &*last : nullptr, .during = {first, last}};
        trial.last_step = std::min(trial.ended != nullptr ? last->step : run.steps, run.steps);
        trial.end_time = trial.ended != nullptr ? time_in(*last) : run.seconds;
        trial.pieces.insert(integer_in(*first, "piece").value_or(0));
        // The piece that is entered in its last step is what ends it.
        for (const StoredEvent& event : trial.during)
            if (is_a(event, "enter") && (trial.ended == nullptr || event.step < last->step))
                trial.pieces.insert(integer_in(event, "piece").value_or(0));
        trials.push_back(std::move(trial));
        first = std::find_if(last, events.end(), is_start);
    }
}

void RunTrials::find_askings() {
    std::map<std::string, std::size_t> latest; // by scale
    for (const StoredEvent& event : events) {
        const std::string scale = text_in(event, "scale");
        if (is_a(event, "answer")) {
            if (!latest.contains(scale) || !goes_on_with(askings[latest[scale]], event)) {
                latest[scale] = askings.size();
                askings.push_back({scale, text_in(event, "occasion"), trial_named_by(event)});
            }
            askings[latest[scale]].answers.push_back(&event);
        } else if (is_a(event, "score") && latest.contains(scale)) {
            askings[latest[scale]].scores.push_back(&event);
        }
    }
}

/// What names a piece belongs to that piece's trial, whenever it happens: roads are laid far ahead, and an actor may
/// set off before the driver is there. In a ring one piece has many trials. It is then the first that is not over, but
/// for an event that is known to be missed only as the driver leaves.
RecordedTrial* RunTrials::trial_concerned_by(const StoredEvent& event) {
    const std::optional<std::int64_t> piece = integer_in(event, "piece");
    const RecordedTrial* present = trial_of(event);
    RecordedTrial* found = nullptr;
    for (RecordedTrial& trial : trials) {
        if (piece ? !trial.pieces.contains(*piece) : &trial != present)
            continue;
        if (found == nullptr ||
            (is_a(event, "stage_missed") ? trial.begun->step < event.step : found->last_step <= event.step))
            found = &trial;
    }
    return found;
}

void RunTrials::place(const StoredEvent& event) {
    if (is_a(event, "response"))
        responses_[integer_in(event, "stimulus").value_or(0)] = &event;
    const std::string departure = departure_in(event);
    const bool is_onset = is_a(event, "stage") || is_a(event, "amber") || is_a(event, "take_over_request") ||
                          is_a(event, "automation_failure");
    RecordedTrial* trial = !departure.empty() || is_onset ? trial_concerned_by(event) : nullptr;
    // Lights that stand on no trial's piece belong to the trial in which the driver approaches them.
    if (const RecordedTrial* present = trial == nullptr && is_a(event, "amber") ? trial_of(event) : nullptr)
        trial = &trials[static_cast<std::size_t>(present - trials.data())];
    if (trial == nullptr)
        return;
    if (!departure.empty())
        trial->deviations.push_back(departure);
    if (is_onset && trial->event == nullptr)
        trial->event = &event;
    if (is_a(event, "amber") && trial->amber == nullptr)
        trial->amber = &event;
}

/// What a rule presents as the trial ends, such as feedback, is not what the trial is about.
const StoredEvent* RunTrials::first_rule_stimulus(const RecordedTrial& trial) const {
    const auto found = std::ranges::find_if(trial.during, [&](const StoredEvent& event) {
        return is_a(event, "stimulus") && task_named(text_in(event, "task")) == nullptr &&
               (trial.ended == nullptr || event.step < trial.last_step);
    });
    return found != trial.during.end() ? &*found : nullptr;
}

const RecordedTrial* RunTrials::trial_of(const StoredEvent& event) const {
    const auto found = std::ranges::find_if(
        trials, [&](const RecordedTrial& trial) { return trial.begun <= &event && &event <= &trial.during.back(); });
    return found != trials.end() ? &*found : nullptr;
}

const RecordedTrial* RunTrials::trial_at(double time) const {
    const auto after =
        std::ranges::upper_bound(trials, time, {}, [](const RecordedTrial& trial) { return time_in(*trial.begun); });
    return after != trials.begin() && (time < after[-1].end_time || after[-1].ended == nullptr) ? &after[-1] : nullptr;
}

const StoredEvent* RunTrials::response_to(const StoredEvent& stimulus) const {
    const auto found = responses_.find(integer_in(stimulus, "stimulus").value_or(0));
    return found != responses_.end() ? found->second : nullptr;
}

const Task* RunTrials::task_named(std::string_view name) const {
    const auto found = std::ranges::find(tasks, name, &Task::name);
    return found != tasks.end() ? &*found : nullptr;
}

std::pair<std::uint64_t, std::uint64_t> RunTrials::window_of(const RecordedTrial& trial) const {
    if (trial.event == nullptr)
        return {trial.begun->step, trial.last_step};
    constexpr double slack = 1e-6; // steps, against rounding
    const auto middle = static_cast<double>(trial.event->step);
    const double rate = run.options.drive.rate;
    const Range window = network->design.window;
    const Range steps{0, static_cast<double>(run.steps)};
    const double first = std::ceil(middle + window.low * rate - slack);
    const double last = std::floor(middle + window.high * rate + slack);
    if (first > steps.high || last < 0)
        return {1, 0};
    return {static_cast<std::uint64_t>(steps.clamp(first)), static_cast<std::uint64_t>(steps.clamp(last))};
}

} // namespace roadloom
