// Factors, and which participant meets which of their levels in which trial. docs/designs.md explains it.
#pragma once

#include "base/expressions/expression.hpp"
#include "base/range.hpp"

#include <array>
#include <cstdint>

namespace roadloom {

struct Level {
    double value = 0; ///< SI; of a word, its place among the factor's levels, from 0
    std::string word; ///< empty for a number
};

struct Factor {
    std::string name;
    std::size_t variable = 0;
    std::vector<Level> levels;
    bool is_blocked = false; ///< within participants, it keeps its level for a block of trials
    Source source;
    /// Of a distribution's parameter: its value in each of the distribution's cells. These are what is combined.
    std::vector<double> by_cell{};
    bool is_tied = false; ///< it shares those cells with the factor before it

    /// The word of the level with that value, else nothing.
    std::optional<std::string> word_of(double value) const;
};

/// For a message, such as "young, old".
std::string levels_text(const Factor& factor);

enum class TrialOrder { latin_square, random, fixed };
enum class TrialKind { main, catch_trial, practice };
inline constexpr std::array<std::string_view, 3> trial_kind_names{"main", "catch", "practice"};

/// Practice or catch trials.
struct ExtraTrials {
    int count = 0;                             ///< of practice with a criterion, the most
    std::vector<std::optional<double>> levels; ///< by factor within; nothing where it takes the design's in turn
    bool has_actors = true;
    std::optional<Expression> until; ///< of practice
};

/// What expressions read as "trial.NAME". They follow each other among the variables.
enum class TrialReadout { number, block, practice, is_catch, running, next };
inline constexpr std::array<std::string_view, 6> trial_readouts{"number", "block",   "practice",
                                                                "catch",  "running", "next"};

struct Design {
    bool is_given = false; ///< else trial nodes are only counted, without end
    std::vector<Factor> between;
    std::vector<Factor> within;
    TrialOrder order = TrialOrder::latin_square;
    int repeats = 1;
    ExtraTrials practice;
    ExtraTrials catches;
    std::optional<std::size_t> participants; ///< as planned
    std::string then;                        ///< the node whose end is the drive's, after the last trial
    bool leaves_end_to_rules = false;
    std::optional<std::size_t> readouts; ///< the first of their variables; nothing where no node is a trial
    Range window{-2, 8};                 ///< s around a trial's event, in which its measures are taken
    Source source;

    std::size_t groups() const;
    std::size_t cells() const;
    /// Without practice.
    std::size_t trial_count() const {
        return cells() * static_cast<std::size_t>(repeats) + static_cast<std::size_t>(catches.count);
    }
    /// The fewest participants with whom each group has had each order.
    std::size_t participants_to_balance() const;
    const Factor* factor_named(std::string_view name) const;
    LevelWords level_words() const;
    /// Whether each trial has a value of its own for it.
    bool varies_by_trial(std::size_t variable) const;
    /// Its variable. There must be trials.
    std::size_t readout(TrialReadout which) const { return *readouts + static_cast<std::size_t>(which); }
};

/// A trial's place in a session. Trials count from 1, and practice trials from -1 downwards. 0 is none.
using TrialSlot = int;

struct PlannedTrial {
    TrialKind kind = TrialKind::main;
    int block = 0;              ///< from 1; 0 in practice
    int place = 0;              ///< among the main trials, from 1; 0 for others
    std::vector<double> levels; ///< by factor within
    bool has_actors = true;
};

/// One participant's trials.
class TrialPlan {
public:
    TrialPlan(const Design& design, std::uint64_t seed, std::uint64_t participant);

    /// By factor between.
    const std::vector<double>& group() const { return group_; }
    /// Whether the trials have an end.
    bool is_finite() const { return is_finite_; }
    /// Without practice.
    const std::vector<PlannedTrial>& trials() const { return trials_; }

    TrialSlot first() const { return practice_.empty() ? 1 : -1; }
    /// While practice has not met its criterion. 0 after the last.
    TrialSlot after(TrialSlot slot) const;
    bool has(TrialSlot slot) const;
    const PlannedTrial& at(TrialSlot slot) const;

    /// What a variable of that design is in a trial. Nothing for one that does not vary by trial.
    std::optional<double> value(const Design& design, std::size_t variable, TrialSlot slot) const;

private:
    std::vector<double> group_;
    std::vector<PlannedTrial> practice_;
    std::vector<PlannedTrial> trials_;
    bool is_finite_;
};

/// Whether a participant would get the same trials under both.
bool have_same_trials(const Design& one, const Design& other);

} // namespace roadloom
