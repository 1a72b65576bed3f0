// An expression's text, cut into its words.
#pragma once

#include "base/expressions/expression.hpp"
#include "base/quantity.hpp"

namespace roadloom {

struct Token {
    enum class Kind { number, operand, function, open, close, comma, sign, product, comparison, logic, negation };

    Kind kind = Kind::number;
    std::string_view text; ///< as written; a function's includes its '('
    std::string spelling;  ///< as muparser reads it; empty for an operand
    Operand operand;
    double value = 0;                     ///< of a number, in SI
    Dimension dimension = Dimension::any; ///< of a measure, or of a number that has a unit
};

struct Tokens {
    std::vector<Token> tokens;
    std::vector<std::string> unknown_names; ///< each stands among the tokens as an operand
};

/// Throws an InputError, without a place or a key, at what is no word of the language.
Tokens tokenize(std::string_view text, const ExpressionNames& names);

/// In the order of Measure.
std::vector<std::string> measure_names();

/// Whether the name is a measure, a function or another word of the language, in any letter case.
bool is_built_in_name(std::string_view name);

} // namespace roadloom
