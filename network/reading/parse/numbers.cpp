#include "network/reading/parse/numbers.hpp"

#include "network/basics/text.hpp"
#include "network/reading/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

std::nullopt_t refuse_reading(const YamlValue& value) {
    value.error("only variables can be read here; let a rule set one");
    return std::nullopt;
}

} // namespace

NumberReader::NumberReader(std::vector<Variable> variables, bool is_complete, std::vector<Diagnostic>& diagnostics)
    : variables_(std::move(variables)), diagnostics_(diagnostics) {
    for (const Variable& variable : variables_)
        names_.variables.add(variable.name);
    if (!is_complete)
        names_.variables.set_incomplete();
}

/// A text that starts with a word is taken for one too, so that a misspelt variable gets its hint.
bool NumberReader::is_formula(const YamlValue& value) const {
    if (!value.as_text() || (variables_.empty() && names_.variables.is_complete()))
        return false;
    const std::string text(trimmed(*value.text()));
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

std::optional<Parameter> NumberReader::parameter(const YamlValue& value, Dimension dimension, Range limits) {
    if (!is_formula(value)) {
        const std::optional<double> number = value.quantity(dimension, limits);
        return number ? std::optional(Parameter{*number, std::nullopt, limits}) : std::nullopt;
    }
    // The nodes are not known yet, so a count of visits would be taken for that of an unknown one.
    const std::string lower = lower_case(*value.text());
    if (lower.find("visits.") != std::string::npos || lower.find("before.") != std::string::npos)
        return refuse_reading(value);
    if (++formulas_ > limits::most_expressions)
        throw InputError(fmt::format("the nodes may have {} formulas in all", limits::most_expressions),
                         value.source());
    auto formula = compile_expression({*value.text(), value.source()}, value.key(), names_, diagnostics_);
    if (!formula)
        return std::nullopt;
    if (std::ranges::any_of(formula->operands, [](Operand each) { return each.kind != Operand::Kind::variable; }))
        return refuse_reading(value);
    const double first = Evaluator().value(*formula, [&](Operand each) { return variables_[each.index].initial; });
    if (!limits.contains(first)) {
        value.error(fmt::format("{} starts as {}, but must be from {} to {}", in_quotes(formula->text),
                                quantity_text(first, dimension), quantity_text(limits.low, dimension),
                                quantity_text(limits.high, dimension)));
        return std::nullopt;
    }
    return Parameter{first, std::move(formula), limits};
}

std::optional<double> NumberReader::of_node(const YamlValue& value, Dimension dimension, Range limits,
                                            NodeParameter::Target target) {
    const std::optional<Parameter> number = parameter(value, dimension, limits);
    if (number && number->formula)
        kept_.push_back({target, step_, *number});
    return number ? std::optional(number->value) : std::nullopt;
}

} // namespace roadloom
