#include "scenario/openscenario/values.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <charconv>

namespace roadloom::openscenario {
namespace {

constexpr int deepest_brackets = 100;

struct MathFunction {
    std::string_view name;
    double (*of_one)(double) = nullptr;
    double (*of_two)(double, double) = nullptr;
};

// clang-format off
constexpr std::array<MathFunction, 15> math_functions{{
    {"round", [](double x) { return std::round(x); }},
    {"floor", [](double x) { return std::floor(x); }},
    {"ceil", [](double x) { return std::ceil(x); }},
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"asin", [](double x) { return std::asin(x); }},
    {"acos", [](double x) { return std::acos(x); }},
    {"atan", [](double x) { return std::atan(x); }},
    {"sign", [](double x) { return x == 0 ? 0 : std::copysign(1.0, x); }},
    {"abs", [](double x) { return std::abs(x); }},
    {"max", nullptr, [](double x, double y) { return std::max(x, y); }},
    {"min", nullptr, [](double x, double y) { return std::min(x, y); }},
    {"pow", nullptr, [](double x, double y) { return std::pow(x, y); }}}};
// clang-format on

template <typename Value>
bool are_related(const Value& one, Threshold::Relation relation, const Value& other) {
    const std::array results{(one < other), one <= other, one == other, one != other, one >= other, (one > other)};
    return results.at(static_cast<std::size_t>(relation));
}

/// Works out what stands between "${" and "}", by recursive descent. Each function reads one level of precedence.
class Calculator {
public:
    Calculator(std::string_view text, const ParameterScope& scope) : rest_(text), scope_(scope) {}

    std::string result() {
        const Term term = alternatives();
        if (!trimmed(rest_).empty())
            refuse("an operator");
        if (term.is_truth)
            return term.value != 0 ? "true" : "false";
        return fmt::format("{}", term.value == 0 ? 0 : term.value);
    }

private:
    struct Term {
        double value = 0;
        bool is_truth = false;
    };

    static Term truth(bool holds) { return {holds ? 1.0 : 0.0, true}; }

    static Term finite(double value) {
        if (!std::isfinite(value))
            throw InputError("it has no finite value, as after a division by zero or the root of a negative number");
        return {value};
    }

    [[noreturn]] void refuse(std::string_view expected) const {
        const std::string_view rest = trimmed(rest_);
        throw InputError(
            fmt::format("expected {} {}", expected, rest.empty() ? "at its end" : "at " + in_quotes(rest)));
    }

    bool take(std::string_view token) {
        rest_ = trimmed(rest_);
        if (is_name(token) ? leading_name(rest_) != token : !rest_.starts_with(token))
            return false;
        rest_.remove_prefix(token.size());
        return true;
    }

    void expect(std::string_view token) {
        if (!take(token))
            refuse(in_quotes(token));
    }

    Term alternatives() {
        Term left = conjunction();
        while (take("or") || take("||"))
            left = truth(conjunction().value != 0 || left.value != 0);
        return left;
    }

    Term conjunction() {
        Term left = negation();
        while (take("and") || take("&&"))
            left = truth(negation().value != 0 && left.value != 0);
        return left;
    }

    Term negation() {
        int count = 0;
        while (take("not"))
            ++count;
        const Term term = comparison();
        return count == 0 ? term : truth((term.value != 0) == (count % 2 == 0));
    }

    /// The standard has none, but other players' files do.
    Term comparison() {
        using enum Threshold::Relation;
        constexpr std::array<std::pair<std::string_view, Threshold::Relation>, 6> signs{
            {{"<=", at_most}, {">=", at_least}, {"==", equal}, {"!=", unequal}, {"<", less}, {">", more}}};
        const Term left = sum();
        for (const auto& [sign, relation] : signs)
            if (take(sign))
                return truth(are_related(left.value, relation, sum().value));
        return left;
    }

    Term sum() {
        for (Term left = product();;) {
            if (take("+"))
                left = finite(left.value + product().value);
            else if (take("-"))
                left = finite(left.value - product().value);
            else
                return left;
        }
    }

    Term product() {
        for (Term left = signed_term();;) {
            if (take("*"))
                left = finite(left.value * signed_term().value);
            else if (take("/"))
                left = finite(left.value / signed_term().value);
            else if (take("%"))
                left = finite(std::fmod(left.value, signed_term().value));
            else
                return left;
        }
    }

    Term signed_term() {
        if (++depth_ > deepest_brackets)
            throw InputError(fmt::format("it may nest {} deep at most", deepest_brackets));
        const Term term = take("-") ? Term{-signed_term().value} : take("+") ? signed_term() : atom();
        --depth_;
        return term;
    }

    Term atom() {
        if (take("(")) {
            const Term inner = alternatives();
            expect(")");
            return inner;
        }
        if (take("$"))
            return parameter();
        if (take("pi"))
            return {pi};
        for (const bool holds : {true, false})
            if (take(holds ? "true" : "false"))
                return truth(holds);
        for (const MathFunction& function : math_functions)
            if (take(function.name))
                return call(function);
        double value = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        if (error != std::errc())
            refuse("a number, a $parameter or a function");
        rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
        return finite(value);
    }

    Term parameter() {
        const std::string_view name = leading_name(rest_);
        rest_.remove_prefix(name.size());
        const std::string& text = scope_.value_of(name);
        const std::optional<double> value = number_in_text(text);
        if (!value)
            throw InputError(
                fmt::format("the parameter {} is {}, which is no number", in_quotes(name), in_quotes(text)));
        return {*value, text == "true" || text == "false"};
    }

    Term call(const MathFunction& function) {
        expect("(");
        const double first = alternatives().value;
        if (function.of_two != nullptr)
            expect(",");
        const double value =
            function.of_two != nullptr ? function.of_two(first, alternatives().value) : function.of_one(first);
        expect(")");
        return finite(value);
    }

    std::string_view rest_;
    const ParameterScope& scope_;
    int depth_ = 0;
};

} // namespace

const ParameterScope* ParameterScope::owner_of(std::string_view name) const {
    const ParameterScope* scope = this;
    while (scope != nullptr && !scope->values.contains(name))
        scope = scope->outer.get();
    return scope;
}

const std::string& ParameterScope::value_of(std::string_view name) const {
    if (const ParameterScope* owner = owner_of(name))
        return owner->values.find(name)->second;
    std::vector<std::string> known;
    for (const ParameterScope* scope = this; scope != nullptr; scope = scope->outer.get())
        for (const auto& [each, value] : scope->values)
            known.push_back(each);
    throw InputError(
        fmt::format("no parameter {} is declared before it{}", in_quotes(name), spelling_hint(name, known)));
}

std::optional<double> number_in_text(std::string_view text) {
    if (const std::string word = text.size() <= 5 ? lower_case(text) : ""; word == "true" || word == "false")
        return word == "true" ? 1 : 0;
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool underflows = error == std::errc::result_out_of_range && text.find('-', 1) != std::string_view::npos;
    const bool is_read = (error == std::errc() || underflows) && end == text.data() + text.size();
    return is_read && !std::isnan(value) ? std::optional(value) : std::nullopt;
}

std::string plain_name(std::string_view name) {
    return std::string(name.substr(name.starts_with('$') ? 1 : 0));
}

std::string resolved_text(std::string_view text, const ParameterScope& scope) {
    if (!text.starts_with('$'))
        return std::string(text);
    if (!text.starts_with("${"))
        return scope.value_of(text.substr(1));
    if (!text.ends_with('}'))
        throw InputError("the expression lacks its closing '}'");
    const std::string_view inner = trimmed(text.substr(2, text.size() - 3));
    if (inner.starts_with('$') && is_name(inner.substr(1))) // it may be a string
        return scope.value_of(inner.substr(1));
    return Calculator(inner, scope).result();
}

bool texts_compare(std::string_view one, Threshold::Relation relation, std::string_view other) {
    const std::optional<double> first = number_in_text(one);
    const std::optional<double> second = number_in_text(other);
    return first && second ? are_related(*first, relation, *second) : are_related(one, relation, other);
}

} // namespace roadloom::openscenario
