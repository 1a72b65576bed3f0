// Keeps the state from which a session would go on if the drive were broken off now.
//
// A trial counts as met from its event on. Until then the checkpoint is that of the trial before, so a trial that is
// broken off before its event is driven again, and none is met twice.
#pragma once

#include "experiment/checkpoint.hpp"
#include "experiment/rules/rule_book.hpp"
#include "experiment/tasks/page_flow.hpp"

namespace roadloom {

class CheckpointKeeper {
public:
    /// Without it, there are no checkpoints.
    void start(const Checkpoint& first);
    const std::shared_ptr<const Checkpoint>& latest() const { return latest_; }

    void note(const ChoiceMade& choice) { choices_[{choice.piece, choice.port}] = choice.turns; }
    /// The driver leaves a piece by a join.
    void pass(const Piece& piece, std::size_t port, const World& world);
    /// They are on a piece of the running trial.
    void set_place(const Network& network, std::size_t node, std::size_t entry);
    /// A trial on an area or a map has ended, and this is what follows it.
    void set_next_place(const Piece& next, std::size_t entry);

    /// The event of that trial has begun. It may not have begun itself.
    void meet(TrialSlot slot) { met_ = slot; }
    /// At a trial's end.
    void save(const TrialProgress& trials, const RuleBook& rules);
    /// Last in each step.
    void follow(const TrialProgress& trials, const RuleBook& rules, const std::deque<DueStep>& due);

private:
    std::shared_ptr<const Checkpoint> latest_;
    Checkpoint place_;                                                 // only its place and its turns
    std::map<std::pair<PieceId, std::string>, std::uint64_t> choices_; // that lie ahead, with their turns
    TrialSlot met_ = 0;
    std::vector<double> saved_variables_;
};

} // namespace roadloom
