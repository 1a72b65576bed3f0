// Pages, breaks and questionnaires, one after the other. It holds the car for those that ask for that.
#pragma once

#include "experiment/tasks/presenter.hpp"

#include <deque>

namespace roadloom {

/// A step that waits its turn.
struct DueStep {
    std::shared_ptr<const Network> network;
    const SessionStep* step = nullptr; ///< of that revision
    AskedIn asked;
    int index = 0;        ///< among its occasion's
    OperandValues values; ///< for its condition and its texts
};

class PageFlow {
public:
    /// Both must outlive it.
    PageFlow(RuleBook& rules, Presenter& presenter) : rules_(&rules), presenter_(&presenter) {}

    /// A step that is waiting already is not added again.
    void add(DueStep step);
    /// The first is under way, unless it has not been able to begin.
    const std::deque<DueStep>& due() const { return due_; }

    /// Returns whether the press was for the page.
    bool take(const Press& press);
    /// `speed` is the car's, m/s. A step begins only where `may_begin`.
    void advance(double speed, bool may_begin);

private:
    const Scale& scale() const;
    bool begin_next();
    void hold(bool is_held);
    void show();
    void move_selection(int by);
    void answer(std::optional<double> value, std::optional<double> time);
    void score();
    void turn();

    RuleBook* rules_;
    Presenter* presenter_;
    Evaluator evaluator_;
    std::deque<DueStep> due_;
    bool has_begun_ = false;       // the first of them
    StimulusId first_page_ = 0;    // of that step, which its sound goes by
    double held_since_ = 0;        // s
    double turned_at_ = -HUGE_VAL; // s, by a press
    std::vector<double> answers_;  // to the present scale so far; no number where one was left open
};

} // namespace roadloom
