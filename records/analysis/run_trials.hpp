// The trials of one run, as its events tell them.
#pragma once

#include "records/analysis/event_reading.hpp"

#include <set>

namespace roadloom {

/// A trial's kind and number, which no other of its session has.
using TrialKey = std::pair<std::string, std::int64_t>;

/// Of the trial that an event names.
inline TrialKey trial_named_by(const StoredEvent& event) {
    return {text_in(event, "kind"), integer_in(event, "trial").value_or(0)};
}

/// One scale's answers and scores, from one time that it was asked.
struct ScaleAsking {
    std::string scale;
    std::string occasion;
    TrialKey trial;
    std::vector<const StoredEvent*> answers;
    std::vector<const StoredEvent*> scores;
};

struct RecordedTrial {
    const StoredEvent* begun = nullptr;
    const StoredEvent* ended = nullptr; ///< null where the run ends first
    const StoredEvent* event = nullptr; ///< the `stage`, `amber` or `stimulus` that it is about, if any
    const StoredEvent* amber = nullptr; ///< its first timed one
    std::span<const StoredEvent> during;
    std::uint64_t last_step = 0;
    double end_time = 0;                 ///< s
    std::set<std::int64_t> pieces;       ///< its own, and those entered during it
    std::vector<std::string> deviations; ///< their reasons
    std::vector<const ScaleAsking*> askings;
    bool is_driven_again = false; ///< in a later run of its session

    TrialKey key() const { return trial_named_by(*begun); }
    bool is_practice() const { return key().first == "practice"; }
};

/// Its parts point at each other, so it stays where it is.
class RunTrials {
public:
    RunTrials(Database& study, Revisions& revisions, RunRecord record);
    RunTrials(const RunTrials&) = delete;
    RunTrials& operator=(const RunTrials&) = delete;

    RunRecord run;
    std::shared_ptr<const Network> network; ///< at the start
    std::vector<Task> tasks;                ///< with those that live edits brought
    Json group = Json::object();            ///< the level of each factor between participants
    std::vector<StoredEvent> events;
    std::vector<RecordedTrial> trials;
    std::vector<ScaleAsking> askings;
    std::vector<std::string> other_deviations; ///< the reasons of those that concern no trial with a row

    /// Each is null where there is none. `event` must be among this run's.
    const RecordedTrial* trial_of(const StoredEvent& event) const;
    const RecordedTrial* trial_at(double time) const;
    const StoredEvent* response_to(const StoredEvent& stimulus) const;
    const Task* task_named(std::string_view name) const;

    /// The steps in which a trial's measures are taken, both included.
    std::pair<std::uint64_t, std::uint64_t> window_of(const RecordedTrial& trial) const;

private:
    void find_tasks(Database& study, Revisions& revisions);
    void find_group(Database& study);
    void find_trials();
    void find_askings();
    RecordedTrial* trial_concerned_by(const StoredEvent& event);
    void place(const StoredEvent& event);
    const StoredEvent* first_rule_stimulus(const RecordedTrial& trial) const;

    std::map<std::int64_t, const StoredEvent*> responses_; // by stimulus
};

} // namespace roadloom
