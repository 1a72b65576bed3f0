// Presents sounds and displays, and judges the responses to them.
#pragma once

#include "experiment/rules/rule_book.hpp"
#include "instantiation/frame.hpp"

#include <utility>

namespace roadloom {

/// A stimulus whose response is not known yet.
struct AwaitedResponse {
    std::string task;
    std::string button;
    double within = 0;   ///< s
    double earliest = 0; ///< s; a press before that was not meant for it
    bool is_target = true;
    std::optional<double> value;  ///< that `answer` must have
    std::string_view side_button; ///< of a search: `less` or `more`, whichever is right
    bool ends_stimulus = true;    ///< a press does
    StimulusId stimulus = 0;
    double onset = 0;     ///< s
    double open_time = 0; ///< s for which shutters had been open by then
};

class Presenter {
public:
    /// The rules must outlive it, and get its events.
    explicit Presenter(RuleBook& rules) : rules_(&rules) {}

    /// First in each step. Ends what has had its time.
    void begin_step(double time);
    double time() const { return time_; }
    const Presentation& present() const { return present_; }
    Presentation& change();
    /// Last in each step.
    const std::shared_ptr<const Presentation>& publish();

    StimulusId next_id() { return ++last_id_; }
    StimulusId last_id() const { return last_id_; }
    /// `is_target` is nothing where no response is judged.
    StimulusId play(const Sound& sound, const StimulusOptions& options, std::optional<bool> is_target);
    StimulusId show(Display display, const StimulusOptions& options, std::optional<bool> is_target);
    /// Records the onset of one that the caller presents, and marks it.
    StimulusId announce(StimulusKind kind, std::string content, const StimulusOptions& options,
                        std::optional<bool> is_target);
    /// Without an event, as for a page's.
    void add_sound(StimulusId id, const Sound& sound);
    /// Takes it away before its time.
    void withdraw(StimulusId id);
    /// Nothing takes the shutter away.
    void set_shutter(bool hides_road, std::optional<bool> is_open);

    /// For the latest stimulus.
    void await(AwaitedResponse response);
    const std::vector<AwaitedResponse>& awaited() const { return awaited_; }
    void take(const Press& press);
    /// After the step's presses.
    void judge_overdue();
    void cut_off(const std::string& task);
    /// Since the last call.
    std::vector<Responded> take_responses() { return std::exchange(responses_, {}); }

private:
    void judge(const AwaitedResponse& awaited, ResponseOutcome outcome, const Press* press);
    double open_time_until(double time) const;

    RuleBook* rules_;
    double time_ = 0;
    Presentation present_;
    std::shared_ptr<const Presentation> published_ = no_presentation();
    bool has_changed_ = false;
    StimulusId last_id_ = 0;
    double patch_until_ = 0; // s
    std::vector<AwaitedResponse> awaited_;
    std::vector<Responded> responses_;
    std::optional<double> opened_at_;    // s, while a shutter is open
    double open_time_ = 0;               // s, before that
    double shutter_used_at_ = -HUGE_VAL; // s; infinite while there is one
};

/// A step's time counts as at or after a moment that lies less than this beyond it, s.
inline constexpr double time_slack = 1e-9;

} // namespace roadloom
