// The trials of a study's runs. A session is a run with those that resume it, and has each trial once.
#pragma once

#include "records/analysis/run_trials.hpp"

#include <deque>

namespace roadloom {

/// It keeps one session at a time, so what it gives holds until it is asked for a run of another.
class StudyTrials {
public:
    explicit StudyTrials(Database& study) : study_(study), runs_(list_runs(study)), revisions_(study) {}

    Database& study() const { return study_; }
    const std::vector<RunRecord>& runs() const { return runs_; }
    Revisions& revisions() { return revisions_; }

    const RunTrials& of(const RunRecord& run);
    /// Among those of the last run asked for and of its session. Null where there is none.
    const RecordedTrial* trial(const TrialKey& key) const;

private:
    RunId first_of_session(RunId id) const;
    void load_session(RunId first);
    void place_deviations();

    Database& study_;
    std::vector<RunRecord> runs_;
    Revisions revisions_;
    std::deque<RunTrials> session_;
    std::map<TrialKey, RecordedTrial*> trials_; // each as it was driven last
};

} // namespace roadloom
