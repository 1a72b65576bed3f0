// Which trial each piece along a way is. The layout and the drive both count with it, and so agree.
#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

class TrialCursor {
public:
    /// At the driver's piece. `latest` is the last trial that has begun, and `next` the first that has not; each may be
    /// 0.
    TrialCursor(const TrialPlan& plan, TrialSlot latest, TrialSlot next) : plan_(&plan), latest_(latest), next_(next) {}

    /// Whose levels hold for a piece with that role, if it comes next on the way. 0 for a trial beyond the last.
    TrialSlot slot_for(TrialRole role) const { return role == TrialRole::begins || latest_ == 0 ? next_ : latest_; }

    /// Moves on over a trial's piece, and returns the trial that it is. One that is `bound` to a trial is that or none.
    TrialSlot take(std::optional<TrialSlot> bound) {
        const bool is_to_come = bound && *bound != 0 && (*bound == next_ || rank_of(*bound) > rank_of(latest_));
        const TrialSlot slot = !bound ? next_ : is_to_come ? *bound : 0;
        latest_ = slot != 0 ? slot : latest_;
        next_ = slot == next_ ? plan_->after(slot) : next_;
        return slot;
    }

private:
    /// Practice comes first.
    static std::pair<bool, int> rank_of(TrialSlot slot) { return {slot > 0, std::abs(slot)}; }

    const TrialPlan* plan_;
    TrialSlot latest_;
    TrialSlot next_;
};

/// The trial that a piece was laid for, where its form or the choice of it may hang on that trial's levels. Any other
/// piece can be whichever trial is next when the driver comes.
inline std::optional<TrialSlot> bound_trial(const Piece& piece) {
    return piece.node().hangs_on_trial ? std::optional(piece.trial) : std::nullopt;
}

} // namespace roadloom
