#include "instantiation/layout/operand_snapshot.hpp"

namespace roadloom {

OperandSnapshot::OperandSnapshot(std::shared_ptr<const Network> network, const OperandValues& values)
    : network_(std::move(network)), variables_(network_->variables.size()), visits_(network_->nodes.size()) {
    const auto fill = [&](std::span<double> numbers, Operand::Kind kind) {
        for (std::size_t index = 0; index < numbers.size(); ++index)
            numbers[index] = values({kind, index});
    };
    fill(variables_, Operand::Kind::variable);
    fill(visits_, Operand::Kind::visits);
    fill(measures_, Operand::Kind::measure);
}

OperandSnapshot OperandSnapshot::revised(std::shared_ptr<const Network> next,
                                         const std::map<std::string, double>& set) const {
    const Network& now = *next;
    OperandSnapshot snapshot(std::move(next), [&](Operand operand) {
        if (operand.kind == Operand::Kind::measure)
            return value(operand);
        if (operand.kind == Operand::Kind::visits) {
            const auto node = network_->node_named(now.nodes[operand.index].name);
            return node ? visits_[*node] : 0;
        }
        const Variable& variable = now.variables[operand.index];
        const auto old = network_->variable_named(variable.name);
        return old && network_->variables[*old].initial == variable.initial ? variables_[*old] : variable.initial;
    });
    for (const auto& [name, number] : set)
        snapshot.variables_[now.variable_index(name)] = number;
    return snapshot;
}

double OperandSnapshot::value(Operand operand) const {
    if (operand.kind == Operand::Kind::variable)
        return variables_[operand.index];
    return operand.kind == Operand::Kind::measure ? measures_.at(operand.index) : visits_[operand.index];
}

} // namespace roadloom
