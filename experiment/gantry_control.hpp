// Carries what rules ask of gantries to the next piece of their node, whenever that is laid.
#pragma once

#include "experiment/events/gantry_set.hpp"
#include "experiment/rules/rule_book.hpp"
#include "instantiation/frame.hpp"

#include <set>

namespace roadloom {

class GantryControl {
public:
    /// For a rule that has just fired, in that trial or in 0 for none.
    void take(const FiredRule& fired, RuleBook& rules, TrialSlot trial);
    /// Once in each step, when the frame has its world. Sets the frame's signs, and returns what has changed.
    /// `trial` is the last that has begun.
    std::vector<GantrySet> step(Frame& frame, TrialSlot trial);

private:
    /// A command with its formula and its text filled in.
    struct Change {
        std::optional<double> limit; ///< m/s
        std::optional<std::uint32_t> closed;
        std::optional<std::string> warning;
        std::optional<std::string> text;
        TrialSlot only_in = 0; ///< for a node that continues a trial: the one in which the rule fired

        /// What the later one does not set stays.
        void add(const Change& later);
    };

    /// It holds until the driver comes to a piece of its node.
    struct Waiting {
        Change change;
        std::set<PieceId> shown_on{};
        std::map<PieceId, GantryFace> earlier{}; ///< what those showed before
    };

    /// The names of a node and of a gantry, which outlast edits.
    using Address = std::pair<std::string, std::string>;

    /// Returns what it showed before.
    GantryFace show(const Piece& piece, const std::string& name, const Change& change, Frame& frame);
    void take_back(const Address& address, const Waiting& waiting, PieceId except, Frame& frame);
    void place_fresh(Frame& frame);
    void place_waiting(Frame& frame);
    void end_waiting(const Piece& entered, Frame& frame);

    std::vector<std::vector<std::pair<Address, Change>>> fresh_; // for each node of each rule that has just fired
    std::map<Address, Waiting> waiting_;
    std::vector<GantrySet> events_;
    PieceId piece_ = 0; // the driver's
    PieceId came_from_ = 0;
    bool goes_with_s_ = true;
    std::weak_ptr<const std::vector<LaidPiece>> followed_;
};

} // namespace roadloom
