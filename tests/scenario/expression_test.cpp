#include "base/expressions/expression.hpp"
#include "tests/support/catch.hpp"

#include <rapidcheck.h>

#include <cmath>
#include <limits>

namespace roadloom {
namespace {

std::optional<Expression> compiled(const std::string& text, std::vector<Diagnostic>& diagnostics) {
    ExpressionNames names;
    for (const char* name : {"n", "größe", "s"})
        names.variables.add(name);
    for (const char* name : {"lead", "junction"})
        names.nodes.add(name);
    return compile_expression({text, {"s.yaml", 3, 4}}, "when", names, diagnostics);
}

/// The variables are 3, 4 and 5; the visits 10 and 11; `before` 20 and 21.
double operand_value(Operand operand) {
    const auto index = static_cast<double>(operand.index);
    switch (operand.kind) {
    case Operand::Kind::variable:
        return 3 + index;
    case Operand::Kind::visits:
        return 10 + index;
    case Operand::Kind::before:
        return 20 + index;
    default:
        return static_cast<Measure>(operand.index) == Measure::ttc ? std::numeric_limits<double>::infinity()
                                                                   : 100 + index;
    }
}

double value_of(const std::string& text, Evaluator& evaluator) {
    std::vector<Diagnostic> diagnostics;
    const auto expression = compiled(text, diagnostics);
    if (!expression)
        throw InputError(diagnostics);
    return evaluator.value(*expression, operand_value);
}

TEST_CASE("Expressions have their values") {
    Evaluator evaluator;
    for (const auto& [text, value] :
         std::initializer_list<std::pair<const char*, double>>{{"1 + 2 * 3 - 8 / 4", 5},
                                                               {"-2^2", -4},
                                                               {"2 * -n", -6},
                                                               {"1 - -1", 2},
                                                               {"n", 3},
                                                               {"größe", 4},
                                                               {"2 s * s", 10},
                                                               {"36 km/h", 10},
                                                               {"5 min", 300},
                                                               {"min(5 min, 1 h, 400)", 300},
                                                               {"max(1,5)", 5},
                                                               {"ABS(1 - n)", 2},
                                                               {"50 % * 2km", 1000},
                                                               {"visits.junction + before.lead", 31},
                                                               {"time", 100},
                                                               {"collisions", 110},
                                                               {"speed > 30 km/h and before.junction >= 21", 1},
                                                               {"ttc > 1e300", 1},
                                                               {"not n == 4", 1},
                                                               {"not n and 0", 0},
                                                               {"not not n", 1},
                                                               {"1 or 1 and 0", 1},
                                                               {"0.5 and 0.25", 1},
                                                               {"n != 3 || !false", 1},
                                                               {"0 / 0 or 0", 0}}) {
        CAPTURE(text);
        CHECK(value_of(text, evaluator) == value);
    }
}

TEST_CASE("What is not a number does not hold") {
    std::vector<Diagnostic> diagnostics;
    Evaluator evaluator;
    CHECK_FALSE(evaluator.holds(*compiled("ttc - ttc", diagnostics), operand_value));
    CHECK(evaluator.holds(*compiled("-0.1", diagnostics), operand_value));
}

TEST_CASE("A faulty expression gets one error that says why") {
    for (const auto& [text, part] : std::initializer_list<std::pair<std::string, const char*>>{
             {"n = 3", "compare with '=='"},
             {"n => 3", "compare with '==', '<=' or '>='"},
             {"n > 1,5", "write a decimal point"},
             {"speed > 30", "a speed needs its unit"},
             {"speed > 30 km", "'speed' is a speed, but '30 km' is a length"},
             {"speed > 30 kmh", "did you mean 'km/h'?"},
             {"1 < n < 5", "comparisons do not chain"},
             {"n +", "a value is missing after '+'"},
             {"n n", "an operator is missing"},
             {"(n", "never closed"},
             {"n)", "closes nothing"},
             {"min()", "a value is missing before ')'"},
             {"sin(n)", "unknown function 'sin'"},
             {"grösse", "did you mean 'größe'?"},
             {"visits.juncton", "did you mean 'junction'?"},
             {"junction > 1", "did you mean 'visits.junction'?"},
             {"", "the expression is empty"},
             {std::string(3000, '(') + "1" + std::string(3000, ')'), "too long"}}) {
        CAPTURE(text);
        std::vector<Diagnostic> diagnostics;
        CHECK_FALSE(compiled(text, diagnostics));
        REQUIRE(diagnostics.size() == 1);
        CHECK_THAT(to_string(diagnostics[0]), contains("s.yaml:3:4: error: when: ") && contains(part));
    }
}

TEST_CASE("Every expression that is accepted can be evaluated") {
    const auto value = rc::gen::element<std::string>("n", "2", "1e-7", "3 min", "-n", "not n", "(n", "-(2", "n)",
                                                     "abs(-n)", "min(n", "max(2, -n)", "- not n");
    const auto operation = rc::gen::element<std::string>(" + ", "-", "*", "/", "^", "<", "==", " and ", " or ", ",");
    Evaluator evaluator;
    CHECK(rc::check([&] {
        std::string text = *value;
        for (int step = 0; step < 12; ++step) {
            const std::string longer = text + *operation + *value;
            for (const std::string& candidate : {longer, longer + ")", longer + "))"}) {
                std::vector<Diagnostic> diagnostics;
                if (const auto expression = compiled(candidate, diagnostics)) {
                    const double result = evaluator.value(*expression, operand_value);
                    RC_ASSERT(std::isnan(result) || result == value_of("(" + candidate + ")", evaluator));
                    text = longer;
                }
            }
        }
    }));
}

} // namespace
} // namespace roadloom
