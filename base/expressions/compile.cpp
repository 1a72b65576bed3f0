// From an expression's words to a formula for muparser, with the checks that muparser does not make.
#include "base/expressions/tokens.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace roadloom {
namespace {

using Kind = Token::Kind;

constexpr std::size_t longest_formula = 4900; ///< bytes; older versions of muparser take 5,000

bool opens(const Token& token) {
    return token.kind == Kind::open || token.kind == Kind::function;
}

/// Checks the grammar and writes the formula. Operands become v0, v1 and so on. `not` binds more loosely than
/// a comparison, so it becomes a call that reaches to the next `and`, `or`, comma or closing bracket.
class FormulaWriter {
public:
    explicit FormulaWriter(Expression& expression) : expression_(expression) {}

    void write(const std::vector<Token>& tokens) {
        for (const Token& token : tokens) {
            if (wants_value_)
                value(token);
            else
                operation(token);
            previous_ = &token;
        }
        if (wants_value_)
            throw InputError(previous_ == nullptr
                                 ? "the expression is empty"
                                 : fmt::format("a value is missing after {}", in_quotes(previous_->text)));
        if (levels_.size() > 1)
            throw InputError("a '(' is never closed");
        end_clause();
    }

private:
    struct Level {
        bool takes_commas = false;
        bool has_comparison = false;
        std::size_t negations = 0;
    };

    void value(const Token& token) {
        if (token.kind == Kind::sign) {
            negative_ = negative_ != (token.spelling == "-");
            return;
        }
        if (std::exchange(negative_, false))
            expression_.formula += '-';
        expression_.formula += token.kind == Kind::operand ? slot_of(token.operand) : token.spelling;
        if (token.kind == Kind::negation)
            ++levels_.back().negations;
        else if (opens(token))
            levels_.push_back({token.spelling == "min(" || token.spelling == "max("});
        else if (token.kind == Kind::number || token.kind == Kind::operand)
            wants_value_ = false;
        else
            throw InputError(
                fmt::format("a value is missing before {}{}", in_quotes(token.text),
                            token.kind == Kind::comparison ? "; the comparisons are <, <=, >, >=, == and !=" : ""));
    }

    void operation(const Token& token) {
        switch (token.kind) {
        case Kind::close:
            if (levels_.size() == 1)
                throw InputError("a ')' closes nothing");
            end_clause();
            levels_.pop_back();
            expression_.formula += ')';
            return;
        case Kind::comma:
            if (!levels_.back().takes_commas)
                throw InputError(
                    previous_->kind == Kind::number && is_digit(previous_->text.back())
                        ? "write a decimal point, not a decimal comma; a comma only separates the values of min and max"
                        : "a comma only separates the values of min and max; join conditions with 'and'");
            [[fallthrough]];
        case Kind::logic:
            end_clause();
            break;
        case Kind::comparison:
            if (std::exchange(levels_.back().has_comparison, true))
                throw InputError("comparisons do not chain; write 'a < b and b < c'");
            break;
        case Kind::sign:
        case Kind::product:
            break;
        default:
            throw InputError(fmt::format("an operator is missing between {} and {}", in_quotes(previous_->text),
                                         in_quotes(token.text)));
        }
        expression_.formula += fmt::format(" {} ", token.spelling);
        wants_value_ = true;
    }

    void end_clause() {
        expression_.formula.append(std::exchange(levels_.back().negations, 0), ')');
        levels_.back().has_comparison = false;
    }

    std::string slot_of(Operand operand) {
        auto& operands = expression_.operands;
        const auto same = [&](Operand other) { return other.kind == operand.kind && other.index == operand.index; };
        const auto slot = static_cast<std::size_t>(std::ranges::find_if(operands, same) - operands.begin());
        if (slot == operands.size())
            operands.push_back(operand);
        return fmt::format("v{}", slot);
    }

    Expression& expression_;
    std::vector<Level> levels_{Level{}};
    const Token* previous_ = nullptr;
    bool wants_value_ = true;
    bool negative_ = false;
};

/// Adds the values on one side of a comparison. False where they are not just summed, so that units may differ.
bool collect_terms(const std::vector<Token>& tokens, std::ptrdiff_t at, int step, std::vector<const Token*>& terms) {
    int depth = 0;
    for (at += step; at >= 0 && at < std::ssize(tokens); at += step) {
        const Token& token = tokens[static_cast<std::size_t>(at)];
        const bool logical =
            token.kind == Kind::logic || token.kind == Kind::negation || token.kind == Kind::comparison;
        depth += step * (static_cast<int>(opens(token)) - static_cast<int>(token.kind == Kind::close));
        if (depth < 0 || (depth == 0 && (logical || token.kind == Kind::comma)))
            break;
        if (logical || token.kind == Kind::product)
            return false;
        if (token.kind == Kind::number || token.kind == Kind::operand)
            terms.push_back(&token);
    }
    return true;
}

/// What is compared with a measure must have the measure's dimension; a speed must also name its unit.
void check_units(const std::vector<const Token*>& terms) {
    const auto found = std::ranges::find_if(
        terms, [](const Token* term) { return term->kind == Kind::operand && term->dimension != Dimension::any; });
    if (found == terms.end())
        return;
    const Token& measure = **found;
    for (const Token* term : terms) {
        if (term->kind != Kind::number)
            continue;
        if (term->dimension == Dimension::any && measure.dimension == Dimension::speed && term->value != 0)
            throw InputError(fmt::format("a speed needs its unit, such as '{} km/h'", term->text));
        if (term->dimension != Dimension::any && term->dimension != measure.dimension)
            throw InputError(fmt::format("{} is {}, but {} is {}", in_quotes(measure.text), noun_of(measure.dimension),
                                         in_quotes(term->text), noun_of(term->dimension)));
    }
}

void check_comparisons(const std::vector<Token>& tokens) {
    for (std::ptrdiff_t at = 0; at < std::ssize(tokens); ++at)
        if (std::vector<const Token*> terms; tokens[static_cast<std::size_t>(at)].kind == Kind::comparison &&
                                             collect_terms(tokens, at, -1, terms) &&
                                             collect_terms(tokens, at, 1, terms))
            check_units(terms);
}

void report_unknown(const Given<std::string>& name, std::string_view key, const ExpressionNames& names,
                    std::vector<Diagnostic>& diagnostics) {
    const std::vector<std::string> measures = measure_names();
    const auto report = [&](const std::string& hint) {
        diagnostics.push_back(
            {Severity::error, name.source, fmt::format("{}: unknown name {}{}", key, in_quotes(name.value), hint)});
    };
    if (const std::size_t dot = name.value.find('.'); dot != std::string::npos)
        names.nodes.resolve({name.value.substr(dot + 1), name.source}, key, diagnostics);
    else if (names.nodes.find(name.value))
        report(fmt::format("; did you mean 'visits.{}'?", name.value));
    else if (nearest_word(name.value, measures))
        report(spelling_hint(name.value, measures));
    else if (names.variables.names().empty() && names.variables.is_complete())
        report("; declare it under 'variables'");
    else
        names.variables.resolve(name, key, diagnostics);
}

} // namespace

std::optional<Expression> compile_expression(const Given<std::string>& text, std::string_view key,
                                             const ExpressionNames& names, std::vector<Diagnostic>& diagnostics) {
    Expression expression{.text = text.value, .source = text.source};
    try {
        if (text.value.size() <= longest_formula) {
            const Tokens words = tokenize(text.value, names);
            for (const std::string& name : words.unknown_names)
                report_unknown({name, text.source}, key, names, diagnostics);
            FormulaWriter(expression).write(words.tokens);
            check_comparisons(words.tokens);
            if (!words.unknown_names.empty())
                return std::nullopt;
        }
        if (std::max(text.value.size(), expression.formula.size()) > longest_formula)
            throw InputError("the expression is too long; split it with the help of variables");
        return expression;
    } catch (const InputError& fault) {
        diagnostics.push_back(
            {Severity::error, text.source, fmt::format("{}: {}", key, fault.diagnostics().front().message)});
        return std::nullopt;
    }
}

} // namespace roadloom
