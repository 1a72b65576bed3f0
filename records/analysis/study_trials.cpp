#include "records/analysis/study_trials.hpp"

#include "base/assert.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

bool is_in(const RunTrials& run, const RecordedTrial* trial) {
    return std::ranges::any_of(run.trials, [&](const RecordedTrial& each) { return &each == trial; });
}

std::string words_for_early_end(const RunRecord& run) {
    return run.ended ? fmt::format("the run ended within the trial ({})", *run.ended)
                     : "the run has no end: it was killed within the trial, or still goes on";
}

} // namespace

const RunTrials& StudyTrials::of(const RunRecord& run) {
    const RunId first = first_of_session(run.id);
    if (session_.empty() || session_.front().run.id != first)
        load_session(first);
    const auto found = std::ranges::find(session_, run.id, [](const RunTrials& each) { return each.run.id; });
    ROADLOOM_ASSERT(found != session_.end());
    return *found;
}

const RecordedTrial* StudyTrials::trial(const TrialKey& key) const {
    const auto found = trials_.find(key);
    return found != trials_.end() ? found->second : nullptr;
}

RunId StudyTrials::first_of_session(RunId id) const {
    // A run resumes only an earlier one, so one pass backward follows the chain.
    RunId first = id;
    for (auto run = runs_.rbegin(); run != runs_.rend(); ++run)
        if (run->id == id) {
            first = id;
            id = run->resumes.value_or(0);
        }
    return first;
}

void StudyTrials::load_session(RunId first) {
    session_.clear();
    trials_.clear();
    for (const RunRecord& run : runs_)
        if (first_of_session(run.id) == first)
            session_.emplace_back(study_, revisions_, run);
    for (RunTrials& run : session_)
        for (RecordedTrial& trial : run.trials)
            if (RecordedTrial* earlier = std::exchange(trials_[trial.key()], &trial))
                earlier->is_driven_again = true;
    for (const RunTrials& run : session_)
        for (const ScaleAsking& asking : run.askings)
            if (trials_.contains(asking.trial) && (!run.run.excluded || is_in(run, trials_[asking.trial])))
                trials_[asking.trial]->askings.push_back(&asking);
    place_deviations();
}

/// The run that resumes another says why a trial was broken off. Where none does, the tables say it themselves.
void StudyTrials::place_deviations() {
    std::map<TrialKey, RunId> last_told; // the latest run with a deviation of that trial
    for (RunTrials& run : session_)
        for (const StoredEvent& event : run.events)
            if (is_a(event, "deviation")) {
                const TrialKey key = trial_named_by(event);
                (trials_.contains(key) ? trials_[key]->deviations : run.other_deviations)
                    .push_back(text_in(event, "reason"));
                last_told[key] = run.run.id;
            }
    for (RunTrials& run : session_)
        for (RecordedTrial& trial : run.trials)
            if (trial.ended == nullptr && last_told[trial.key()] <= run.run.id)
                trial.deviations.push_back(words_for_early_end(run.run));
}

} // namespace roadloom
