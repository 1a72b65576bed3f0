// Conditions and formulas in scenarios. Values are SI; true is 1 and false is 0.
#pragma once

#include "base/name_table.hpp"

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace roadloom {

/// What an expression can read about the driver.
enum class Measure {
    time,
    odometer,
    speed,
    lane_offset,
    mean_speed,
    sdlp,
    reversal_rate, ///< per minute
    headway,
    ttc,
    lane_departures,
    collisions,
    reaction_time,
    obstacle_collisions,
    tlc,
    accepted_gap,
};

/// What an expression can read of a staircase, as "VARIABLE.READOUT".
inline constexpr std::array<std::string_view, 3> staircase_readouts{"trials", "reversals", "threshold"};

/// A name in an expression, resolved.
struct Operand {
    enum class Kind { variable, visits, before, measure };

    Kind kind = Kind::variable;
    std::size_t index = 0; ///< of the variable or the node, or a Measure
};

/// A checked expression. Plain data: an Evaluator runs it.
struct Expression {
    std::string text;    ///< as the user wrote it
    std::string formula; ///< as the evaluator reads it
    std::vector<Operand> operands;
    Source source;
};

/// The words that are levels of factors: by word, by factor, its value.
using LevelWords = std::map<std::string, std::map<std::string, double>, std::less<>>;

/// The user's own names that an expression may read.
struct ExpressionNames {
    NameTable variables{"variable"};
    NameTable nodes{"node"};
    LevelWords levels{};
};

/// Nothing where the text has faults. They are added to `diagnostics`, as errors about `key`.
std::optional<Expression> compile_expression(const Given<std::string>& text, std::string_view key,
                                             const ExpressionNames& names, std::vector<Diagnostic>& diagnostics);

/// Why expressions could not read a variable of that name, or nothing where they can.
std::optional<std::string> variable_name_fault(std::string_view name);

using OperandValues = std::function<double(Operand)>;

/// Runs expressions, and keeps each one's compiled form. For one thread at a time.
class Evaluator {
public:
    Evaluator();
    Evaluator(Evaluator&&) noexcept;
    Evaluator& operator=(Evaluator&&) noexcept;
    ~Evaluator();

    double value(const Expression& expression, const OperandValues& values);
    /// False for zero and for what is not a number.
    bool holds(const Expression& expression, const OperandValues& values);

private:
    struct Compiled;
    std::unique_ptr<Compiled> compiled_;
};

} // namespace roadloom
