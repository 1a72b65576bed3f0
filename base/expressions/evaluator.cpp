#include "base/expressions/expression.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <cmath>
#include <unordered_map>

namespace roadloom {
namespace {

bool is_true(double value) {
    return value != 0 && !std::isnan(value);
}

double both(double a, double b) {
    return is_true(a) && is_true(b) ? 1 : 0;
}

double either(double a, double b) {
    return is_true(a) || is_true(b) ? 1 : 0;
}

double negation(double a) {
    return is_true(a) ? 0 : 1;
}

/// One formula's byte code, and the slots from which it reads its operands.
struct Program {
    explicit Program(const Expression& expression) : slots(expression.operands.size()) {
        parser.EnableOptimizer(false); // it regroups sums and products, which changes their rounding
        parser.DefineOprt("and", both, mu::prLAND);
        parser.DefineOprt("or", either, mu::prLOR);
        parser.DefineFun("not", negation);
        for (std::size_t slot = 0; slot < slots.size(); ++slot)
            parser.DefineVar(fmt::format("v{}", slot), &slots[slot]);
        parser.SetExpr(expression.formula);
    }

    std::vector<double> slots;
    mu::Parser parser;
};

} // namespace

struct Evaluator::Compiled {
    std::unordered_map<std::string, Program> programs; ///< by formula
};

Evaluator::Evaluator() : compiled_(std::make_unique<Compiled>()) {}
Evaluator::Evaluator(Evaluator&&) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&&) noexcept = default;
Evaluator::~Evaluator() = default;

double Evaluator::value(const Expression& expression, const OperandValues& values) {
    try {
        Program& program = compiled_->programs.try_emplace(expression.formula, expression).first->second;
        for (std::size_t slot = 0; slot < program.slots.size(); ++slot)
            program.slots[slot] = values(expression.operands[slot]);
        return program.parser.Eval();
    } catch (const mu::ParserError& error) {
        throw InputError(fmt::format("cannot evaluate '{}': {}", expression.text, error.GetMsg()), expression.source);
    }
}

bool Evaluator::holds(const Expression& expression, const OperandValues& values) {
    return is_true(value(expression, values));
}

} // namespace roadloom
