#include "scenario/parse/numbers.hpp"

#include "base/assert.hpp"
#include "base/expressions/tokens.hpp"
#include "base/text.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

std::nullopt_t refuse_reading(const YamlValue& value) {
    value.error("only variables can be read here; let a rule set one");
    return std::nullopt;
}

bool counts_visits(std::string_view formula) {
    while (!formula.empty()) {
        const std::string_view word = leading_name(formula);
        formula.remove_prefix(std::max<std::size_t>(word.size(), 1));
        if ((word == "visits" || word == "before") && formula.starts_with('.'))
            return true;
    }
    return false;
}

} // namespace

void NumberReader::set_variables(std::vector<Variable> variables, bool is_complete, LevelWords levels) {
    ROADLOOM_ASSERT(variables_.empty() && formulas_ == 0);
    variables_ = std::move(variables);
    names_.levels = std::move(levels);
    for (const Variable& variable : variables_)
        names_.variables.add(variable.name);
    if (!is_complete)
        names_.variables.set_incomplete();
}

/// Any text that starts with a word counts as a formula, so that a misspelt variable gets a spelling hint.
bool NumberReader::is_formula(const YamlValue& value) const {
    if (!value.as_text())
        return false;
    const std::string text(trimmed(*value.text()));
    if (variables_.empty() && names_.variables.is_complete())
        return text.find('(') != std::string::npos; // as where a preset reckons with its keys
    if (!leading_name(text).empty() && !is_digit(text[0]))
        return true;
    if (text.find_first_of("*(^") != std::string::npos)
        return true;
    // The first word after a number is its unit, whatever the variables are called.
    const std::size_t operation = text.find_first_of("+-/");
    for (std::string_view rest = operation == std::string::npos ? "" : std::string_view(text).substr(operation);
         !rest.empty();) {
        const std::string_view word = leading_name(rest);
        if (names_.variables.find(word))
            return true;
        rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
    }
    return false;
}

std::optional<Expression> NumberReader::condition(const YamlValue& value, bool reads_measures) {
    if (!value.text())
        return std::nullopt;
    // The nodes are not known yet, so a count of visits would be taken for that of an unknown one.
    if (counts_visits(lower_case(*value.text())))
        return refuse_reading(value);
    if (++formulas_ > limits::most_expressions)
        throw InputError(fmt::format("the nodes may have {} formulas in all", limits::most_expressions),
                         value.source());
    auto formula = compile_expression({*value.text(), value.source()}, value.key(), names_, diagnostics_);
    if (formula && !reads_measures &&
        std::ranges::any_of(formula->operands, [](Operand each) { return each.kind != Operand::Kind::variable; }))
        return refuse_reading(value);
    return formula;
}

std::optional<Parameter> NumberReader::parameter(const YamlValue& value, Dimension dimension, Range limits) {
    if (!is_formula(value)) {
        const std::optional<double> number = value.quantity(dimension, limits);
        return number ? std::optional(Parameter{*number, std::nullopt, limits}) : std::nullopt;
    }
    std::optional<Expression> formula = condition(value, false);
    if (!formula)
        return std::nullopt;
    const double first = Evaluator().value(*formula, [&](Operand each) { return variables_[each.index].initial; });
    if (!limits.contains(first)) {
        value.error(fmt::format("{} starts as {}, but must be from {} to {}", in_quotes(formula->text),
                                quantity_text(first, dimension), quantity_text(limits.low, dimension),
                                quantity_text(limits.high, dimension)));
        return std::nullopt;
    }
    if (first != 0 && !may_give(*formula, dimension))
        value.warning(fmt::format("{} is needed, but {} has no such unit, and is read as {}", noun_of(dimension),
                                  in_quotes(formula->text), quantity_text(first, dimension)));
    return Parameter{first, std::move(formula), limits};
}

/// Whether the formula's units can give that dimension. A formula without units may be in metres or seconds.
bool NumberReader::may_give(const Expression& formula, Dimension wanted) const {
    std::set<Dimension> named;
    bool divides = false;
    for (const Token& token : tokenize(formula.text, names_).tokens) {
        named.insert(token.kind == Token::Kind::operand ? variables_[token.operand.index].dimension : token.dimension);
        divides = divides || token.spelling == "/";
    }
    named.erase(Dimension::any);
    named.erase(Dimension::number);
    if (wanted == Dimension::any || named.contains(wanted) || (divides && !named.empty()))
        return true;
    if (wanted == Dimension::speed || wanted == Dimension::angle)
        return false;
    return named.empty() || (wanted == Dimension::length && named.contains(Dimension::speed));
}

std::optional<double> NumberReader::of_node(const YamlValue& value, Dimension dimension, Range limits,
                                            NodeParameter::Target target) {
    const std::optional<Parameter> number = parameter(value, dimension, limits);
    if (number && number->formula)
        kept_.push_back({target, step_, *number});
    return number ? std::optional(number->value) : std::nullopt;
}

} // namespace roadloom
