// What the driver does about one timed amber: when they react, and whether they stop or go.
#pragma once

#include "experiment/rules/rule_book.hpp"

namespace roadloom {

class AmberResponse {
public:
    /// It begins in that frame. `stopped` and `ran_red` name the variables that get the outcome, or are empty.
    AmberResponse(const AmberBegun& begun, std::size_t group, const Frame& frame, std::string stopped,
                  std::string ran_red);

    /// For each later step. Returns whether both are known, and the `after` rules have fired.
    bool follow(const Frame& frame, RuleBook& rules, Measures& measures);

private:
    bool is_decided(const Frame& frame);

    StopOrGo outcome_;
    SignalId light_;
    double line_at_; // m on the odometer
    std::string stopped_;
    std::string ran_red_;
    std::optional<ReactionDetector> reaction_; // while it is awaited
    bool has_crossed_ = false;
    bool is_decided_ = false;
};

} // namespace roadloom
