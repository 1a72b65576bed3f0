#include "records/analysis/side_measures.hpp"

#include "experiment/measures/statistics.hpp"
#include "records/analysis/row_context.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double long_glance = 2; // s

/// Of the stimuli that were judged.
struct TaskTally {
    Statistics correct;       // 1 or 0 for each
    Statistics targets_hit;   // likewise
    Statistics response_time; // s, of the hits
    Statistics open_time;     // s, likewise
    int misses = 0;
    int false_alarms = 0;

    void add(const StoredEvent& stimulus, const StoredEvent& response) {
        const std::string outcome = text_in(response, "outcome");
        if (outcome == "cut_off")
            return;
        const bool is_hit = outcome == "hit";
        correct.add(is_hit || outcome == "correct_rejection" ? 1 : 0);
        if (truth_in(stimulus, "target").value_or(true))
            targets_hit.add(is_hit ? 1 : 0);
        if (is_hit) {
            response_time.add(number_in(response, "response_time").value_or(NAN));
            open_time.add(number_in(response, "open_time").value_or(NAN));
        }
        misses += outcome == "miss" ? 1 : 0;
        false_alarms += outcome == "false_alarm" ? 1 : 0;
    }
};

ColumnHeading task_heading(const std::string& task, const char* ending, const char* unit, const char* title,
                           const char* detail) {
    return {task + '_' + ending, unit, fmt::format("Task {}, {}", task, title), detail};
}

/// `name` is a task's, or that of a rule's stimuli.
void add_tally_columns(TableLine& line, const RunTrials& run, const std::string& name, const TaskTally& tally) {
    const Task* task = run.task_named(name);
    const bool has_run = tally.correct.count() > 0;
    line.add(task_heading(name, "stimuli", "", "stimuli", "those of the trial that were judged"),
             static_cast<int>(tally.correct.count()));
    line.add(task_heading(name, "score", "", "share correct", "hits and correct rejections among those"),
             tally.correct.mean());
    line.add(task_heading(name, "response_time_s", "s", "mean response time", "of the hits"),
             tally.response_time.mean());
    line.add(task_heading(name, "hit_rate", "", "hit rate", "among those that asked for a response"),
             tally.targets_hit.mean());
    line.add(task_heading(name, "misses", "", "misses", "stimuli that got no response in time"),
             null_unless(has_run, tally.misses));
    if (task != nullptr && task->type == TaskType::n_back)
        line.add(task_heading(name, "false_alarms", "", "false alarms", "responses where there was no match"),
                 null_unless(has_run, tally.false_alarms));
    if (task != nullptr && task->type == TaskType::search &&
        std::ranges::count(run.tasks, TaskType::occlusion, &Task::type) > 0)
        line.add(task_heading(name, "open_time_s", "s", "mean open time", "for which the shutter was open until a hit"),
                 tally.open_time.mean());
}

/// When an occlusion's shutter was open, s.
std::vector<Range> openings_of(const RunTrials& run, const Task& task) {
    std::vector<Range> openings;
    bool is_open = false;
    for (const StoredEvent& event : run.events) {
        if (!is_a(event, "stimulus") || text_in(event, "task") != task.name)
            continue;

        const double time = time_in(event);
        if (is_open)
            openings.back().high = time;
        is_open = text_in(event, "content") == "open";
        if (is_open)
            openings.push_back({time, run.run.seconds});
    }
    return openings;
}

void add_occlusion_columns(TableLine& line, const RunTrials& run, const Task& task, const RecordedTrial& trial) {
    int openings = 0;
    double open_time = 0;
    for (const Range opening : openings_of(run, task))
        if (const double part = opening.within({time_in(*trial.begun), trial.end_time}).size(); part > 1e-6) {
            ++openings;
            open_time += part;
        }
    line.add(task_heading(task.name, "openings", "", "openings", "of the shutter in the trial"), openings);
    line.add(task_heading(task.name, "open_time_s", "s", "total open time", "of the shutter in the trial"),
             null_unless(openings > 0, open_time));
}

/// The glances on an area that began in the trial, while the car was not held.
std::vector<double> glance_durations(const DrivenRun& run, const RecordedTrial& trial, const std::string& area) {
    std::vector<double> durations;
    for (const StoredEvent& event : run.trials.events) {
        if (event.step < trial.begun->step || !is_a(event, "glance") || text_in(event, "on") != area)
            continue;
        const double began = number_in(event, "began").value_or(0);
        const auto step = static_cast<std::size_t>(std::max(began, 0.0) * run.trace.run.options.drive.rate);
        if (run.trials.trial_at(began) == &trial && !(step < run.trace.steps.size() && run.trace.steps[step].is_held))
            durations.push_back(number_in(event, "duration").value_or(0));
    }
    return durations;
}

} // namespace

void add_task_columns(TableLine& line, const RunTrials& run, const RecordedTrial& trial) {
    std::map<std::string, TaskTally> tallies;
    for (const StoredEvent& event : trial.during)
        if (const StoredEvent* response = is_a(event, "stimulus") ? run.response_to(event) : nullptr)
            tallies[text_in(event, "task")].add(event, *response);
    line.role = ColumnRole::task;
    for (const Task& task : run.tasks)
        task.type == TaskType::occlusion ? add_occlusion_columns(line, run, task, trial)
                                         : add_tally_columns(line, run, task.name, tallies[task.name]);
    for (const auto& [name, tally] : tallies)
        if (!name.empty() && run.task_named(name) == nullptr)
            add_tally_columns(line, run, name, tally);
}

void add_scale_columns(TableLine& line, const RecordedTrial& trial) {
    // A scale at the session's end follows the last trial too, and must not be mixed with that trial's own.
    std::map<std::string, std::string> occasions; // by scale
    std::map<std::pair<std::string, std::string>, Statistics> scores;
    for (const ScaleAsking* asking : trial.askings)
        if (!asking->scores.empty() &&
            occasions.try_emplace(asking->scale, asking->occasion).first->second == asking->occasion)
            for (const StoredEvent* score : asking->scores)
                scores[{asking->scale, text_in(*score, "score")}].add(number_in(*score, "value").value_or(NAN));
    for (const auto& [names, values] : scores)
        add_score_column(line, names.first, names.second, values.mean(),
                         "as asked in or after the trial; the mean where a rule asked several times");
}

void add_gaze_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial) {
    const std::optional<Gaze>& gaze = run.trials.network->protocol.gaze;
    if (!gaze)
        return;
    // A tracker that sent nothing must not read as a driver who never looked.
    const auto sample = std::ranges::lower_bound(run.gaze_steps, trial.begun->step);
    const bool was_tracked = sample != run.gaze_steps.end() && *sample <= trial.last_step;
    line.role = ColumnRole::gaze;
    for (const GazeArea& area : gaze->areas) {
        Statistics durations;
        Statistics long_ones;
        for (const double duration : glance_durations(run, trial, area.name)) {
            durations.add(duration);
            long_ones.add(duration > long_glance ? 1 : 0);
        }
        const auto heading = [&](const char* ending, const char* unit, const char* title) {
            return ColumnHeading{fmt::format("gaze_{}_{}", area.name, ending), unit,
                                 fmt::format("Glances on {}, {}", area.name, title),
                                 "of those that began in the trial"};
        };
        const bool is_known = was_tracked || durations.count() > 0;
        line.add(heading("count", "", "number"), null_unless(is_known, static_cast<int>(durations.count())));
        line.add(heading("mean_s", "s", "mean duration"), durations.mean());
        line.add(heading("total_s", "s", "total duration"),
                 null_unless(is_known, durations.count() * durations.mean().value_or(0)));
        line.add(heading("long_share", "", "share over 2 s"), long_ones.mean());
    }
}

} // namespace roadloom
