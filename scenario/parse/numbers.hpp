// Reads numbers in whose place a formula over the variables may stand.
#pragma once

#include "scenario/model/rule.hpp"
#include "scenario/yaml/yaml.hpp"

#include <utility>

namespace roadloom {

class NumberReader {
public:
    explicit NumberReader(std::vector<Diagnostic>& diagnostics) : diagnostics_(diagnostics) {}

    /// Names what formulas may read. `is_complete` is false where a fault has left variables out.
    void set_variables(std::vector<Variable> variables, bool is_complete, LevelWords levels = {});

    bool is_variable(const YamlValue& value) const { return value.as_text() && names_.variables.find(*value.text()); }
    bool is_formula(const YamlValue& value) const;
    /// Nothing where the value is absent, or after a fault. With the variables' first values it must be in the limits.
    std::optional<Parameter> parameter(const YamlValue& value, Dimension dimension, Range limits);

    /// Over the variables, and perhaps the driver's measures.
    std::optional<Expression> condition(const YamlValue& value, bool reads_measures);

    /// The first value of a node's number. A formula is kept for take().
    std::optional<double> of_node(const YamlValue& value, Dimension dimension, Range limits,
                                  NodeParameter::Target target);
    /// Says which step of a path the next numbers belong to.
    void set_step(std::size_t step) { step_ = step; }
    /// The formulas since the last call.
    std::vector<NodeParameter> take() { return std::exchange(kept_, {}); }

private:
    bool may_give(const Expression& formula, Dimension wanted) const;

    std::vector<Variable> variables_;
    ExpressionNames names_;
    std::vector<Diagnostic>& diagnostics_;
    std::size_t formulas_ = 0;
    std::size_t step_ = 0;
    std::vector<NodeParameter> kept_;
};

} // namespace roadloom
