// The course of a session within one drive: its trials, its pages and its tasks, and when it is over.
#pragma once

#include "experiment/checkpoint_keeper.hpp"
#include "experiment/tasks/glances.hpp"
#include "experiment/tasks/indicator_stalk.hpp"
#include "experiment/tasks/page_flow.hpp"
#include "experiment/tasks/secondary_tasks.hpp"
#include "experiment/trials/trial_sequence.hpp"
#include "instantiation/lanes/tracker.hpp"
#include "instantiation/layout/layout.hpp"

namespace roadloom {

class Procedure {
public:
    /// The rules must outlive it, and get its events. `key` is the participant's.
    Procedure(RuleBook& rules, TrialPlan plan, Key key, std::shared_ptr<const Resumption> resumption);
    Procedure(const Procedure&) = delete;
    Procedure& operator=(const Procedure&) = delete;

    /// Before the roads are laid: the driver is put on the first piece, and the options say where that is.
    void start(LayoutOptions& options);
    /// Whether the car starts from a standstill, whatever the scenario's speed.
    bool starts_standing() const;

    // The parts of a step, in their order.
    void begin_step(const Frame& frame);
    void enter(const Passage& passage, const World& world);
    /// Whether a rule's command goes to the actors. In a catch trial, none is staged.
    bool allows(const ActorCommand& command) const;
    void note(const Staged& staged);
    void take(const LabInput& input, const Frame& frame);
    /// After the rules. Nothing interrupts a driver whose reaction is awaited.
    void advance(const Frame& frame, bool awaits_reaction);
    void note(const ChoiceMade& choice);
    /// Whenever the layout may have changed.
    void look_ahead(const World& world) { trials_.look_ahead(world); }

    /// After an edit has brought another revision.
    void revise();

    const std::shared_ptr<const Presentation>& presentation() { return presenter_.publish(); }
    Presenter& presenter() { return presenter_; }
    const std::vector<AwaitedResponse>& awaited() const { return presenter_.awaited(); }
    const TrialSequence& trials() const { return trials_; }
    /// 0 between trials.
    TrialSlot running_trial() const { return trials_.progress().running(); }
    void deviate(TrialSlot trial, std::string reason) { trials_.deviate(trial, std::move(reason)); }
    bool has_more_to_present() const { return is_ending_ || !pages_.due().empty(); }
    bool has_task_running() const { return tasks_.is_any_running(); }
    bool is_ending() const { return is_ending_; }
    bool is_over() const { return is_over_; }
    const std::shared_ptr<const Checkpoint>& checkpoint() const { return checkpoints_.latest(); }

private:
    const Network& network() const { return *rules_->network(); }
    void resume(const Resumption& resumption, LayoutOptions& options);
    void enter(const Node& node, PieceId id, std::optional<TrialSlot> bound, std::optional<std::size_t> entry);
    void end_trial();
    void add_steps(Occasion occasion, int first = 0);
    void add_step(const std::shared_ptr<const Network>& network, const SessionStep& step, AskedIn asked, int index,
                  TrialSlot levels_of);
    AskedIn asked_in(TrialSlot slot, std::string_view occasion) const;
    void add_steps_after_trial();
    void present(const FiredRule& fired);
    void take(const StreamSample& sample, const Frame& frame, std::vector<Glance>& glances);
    void approach_end(const Frame& frame, bool awaits_reaction);

    RuleBook* rules_;
    std::shared_ptr<const Resumption> resumption_;
    TrialSequence trials_;
    Presenter presenter_;
    PageFlow pages_;
    SecondaryTasks tasks_;
    IndicatorStalk indicator_;
    Glances glances_;
    CheckpointKeeper checkpoints_;

    bool is_on_last_node_ = false; // the design's `then`
    bool has_left_last_node_ = false;
    bool is_ending_ = false;
    bool is_over_ = false;
};

} // namespace roadloom
