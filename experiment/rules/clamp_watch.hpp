// Finds the clamped formulas that a participant meets: a piece's once it is fixed, and an actor's as its event begins.
#pragma once

#include "experiment/events/event.hpp"

namespace roadloom {

class ClampWatch {
public:
    /// After each step and each edit. Adds those of the pieces that have become fixed.
    void follow(const World& world, double time, std::vector<Event>& events);

    /// Adds those of an event that begins in this step, before rules change what its actor has read.
    void add_those_of(const Staged& staged, const World& world, const VariableReader& variables, double time,
                      std::vector<Event>& events);

private:
    std::weak_ptr<const std::vector<LaidPiece>> pieces_;
    std::vector<PieceId> fixed_; // those among them with readings; sorted

    Evaluator evaluator_;
};

} // namespace roadloom
