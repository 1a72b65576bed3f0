// Runs the secondary tasks, and keeps their scores.
#pragma once

#include "base/key.hpp"
#include "experiment/tasks/presenter.hpp"

namespace roadloom {

class SecondaryTasks {
public:
    /// Both must outlive it. `key` is the participant's.
    SecondaryTasks(RuleBook& rules, Presenter& presenter, Key key)
        : rules_(&rules), presenter_(&presenter), key_(key) {}

    /// Those that belong to trials start afresh, with their scores.
    void begin_trial(TrialSlot slot);
    /// Takes the presenter's responses into the scores.
    void count_responses();
    /// None runs while the car is held, or the session is ending.
    void advance(bool is_in_trial, bool may_run);
    bool is_any_running() const {
        return std::ranges::any_of(states_, [](const auto& each) { return each.second.is_running; });
    }

private:
    struct Score {
        StimulusId after = 0; ///< earlier stimuli belong to an earlier trial
        int stimuli = 0;
        int correct = 0;
        int hits = 0;
        double hit_time = 0; ///< s, summed
    };

    struct State {
        TaskType type = TaskType::drt;
        bool hides_road = false;
        bool is_running = false;
        double due = 0;          ///< s, of the next stimulus
        std::uint64_t count = 0; ///< of stimuli so far, which keys the draws
        std::vector<int> digits; ///< of an n-back's present row
        bool is_open = false;    ///< an occlusion's shutter
        Score score;
    };

    void start(const Task& task, State& state);
    void stop(const std::string& name, State& state);
    void present(const Task& task, State& state);
    void present_detection(const Task& task);
    void present_digit(const Task& task, State& state, Key key);
    void present_search(const Task& task, Key key);
    void show_score(const Task& task, const Score& score);
    Key key_of(const Task& task, const State& state) const {
        return key_.with(task.name).with(trial_).with(state.count);
    }

    RuleBook* rules_;
    Presenter* presenter_;
    Key key_;
    std::uint64_t trial_ = 0; // its slot's bits
    std::map<std::string, State> states_;
};

} // namespace roadloom
