// Which trial the driver is in, and which each piece ahead will be.
#pragma once

#include "experiment/actors/stage_events.hpp"
#include "experiment/rules/rule_book.hpp"
#include "experiment/trials/trial_progress.hpp"
#include "instantiation/layout/trial_cursor.hpp"
#include "instantiation/pieces/world.hpp"

namespace roadloom {

class TrialSequence : public VariableReader {
public:
    /// The rules must outlive it. They get its variables and its events.
    TrialSequence(TrialPlan plan, RuleBook& rules, TrialProgress progress);

    const TrialPlan& plan() const { return plan_; }
    const TrialProgress& progress() const { return progress_; }
    /// The first that has not begun; 0 where none is left.
    TrialSlot next() const;
    /// That comes next on the road: it may be one more of practice, whose road was fixed before the criterion was met.
    TrialSlot coming() const;
    bool is_complete() const { return plan_.is_finite() && next() == 0 && !progress_.is_running; }
    TrialKind kind_of(TrialSlot slot) const { return plan_.has(slot) ? plan_.at(slot).kind : TrialKind::main; }

    /// The driver leaves their piece for another, by a port unless they come across country. Returns whether that
    /// ends the running trial; it does not for one who turns back.
    bool leave(std::optional<std::size_t> exit, TrialRole next);
    /// They come onto a piece. A trial begins where it is a new one.
    void enter(const Node& node, PieceId id, std::optional<TrialSlot> bound, std::optional<std::size_t> entry);
    /// They are put on a piece that is no trial, whatever its node.
    void return_to(PieceId id);
    /// Whether entering that piece would begin a trial.
    bool is_new(const Node& node, PieceId id, std::optional<std::size_t> entry) const;
    /// One that was broken off in an earlier drive gets no event here.
    void end(bool is_of_this_drive);
    void deviate(TrialSlot slot, std::string reason);

    /// In each step, before actors read their settings.
    void look_ahead(const World& world);
    /// An actor's event begins on that piece, which so keeps its trial. Returns it, or 0.
    TrialSlot pin(PieceId id);
    /// After an edit has brought another revision.
    void show_readouts();

    double value(const Piece& piece, std::size_t variable) const override;
    bool has_actors(const Piece& piece) const override;
    double measure(const Piece& piece, Operand operand) const override {
        return rules_->value_in(*piece.network, operand);
    }

private:
    /// How the driver last came through a piece.
    struct Visit {
        std::optional<std::size_t> entry;
        bool went_through = false;
        TrialSlot slot = 0; ///< the trial that it was, or was a part of
    };

    const Design& design() const { return rules_->network()->design; }
    TrialCursor cursor() const { return {plan_, progress_.latest, next()}; }
    std::optional<TrialSlot> pinned_or(PieceId id, std::optional<TrialSlot> bound) const;
    void begin(TrialSlot slot, const Node& node, PieceId id);
    void follow_ways(const World& world, bool only_onward);

    TrialPlan plan_;
    RuleBook* rules_;
    TrialProgress progress_;
    PieceId piece_ = 0;            // the driver's
    TrialSlot own_slot_ = 0;       // the trial that it is, or is a part of
    bool has_turned_back_ = false; // in the running trial
    bool has_met_actors_ = false;  // likewise: the driver has been on a node that has some
    std::optional<std::pair<std::string, std::string>>
        actor_ahead_; // likewise: a node that continues it, and its actor
    std::map<PieceId, Visit> visits_;
    std::map<PieceId, TrialSlot> pinned_;
    std::map<PieceId, TrialSlot> slots_; // of the pieces that are joined to the driver's
    std::set<TrialSlot> committed_;      // those of the pieces ahead that can no longer be another
    std::weak_ptr<const std::vector<LaidPiece>> followed_;
};

} // namespace roadloom
