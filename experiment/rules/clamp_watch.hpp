// Finds the clamped formulas that a participant meets: a piece's once it is fixed, and an actor's as its event begins.
#pragma once

#include "experiment/events/event.hpp"

namespace roadloom {

class ClampWatch {
public:
    /// After each step and each edit. Adds those of the pieces that have become fixed.
    void follow(const World& world, const std::shared_ptr<const Network>& network, const std::vector<double>& variables,
                double time, std::vector<Event>& events);

    /// Adds those of an event that begins in this step. Its actor has read the variables that `follow` was given last.
    void add_those_of(const Staged& staged, const World& world, double time, std::vector<Event>& events);

private:
    std::weak_ptr<const std::vector<LaidPiece>> pieces_;
    std::vector<PieceId> fixed_; // those among them with readings; sorted
    std::shared_ptr<const Network> network_;
    std::vector<double> variables_;
    Evaluator evaluator_;
};

} // namespace roadloom
