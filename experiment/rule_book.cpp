#include "experiment/rule_book.hpp"

#include <utility>

namespace roadloom {

RuleBook::RuleBook(std::shared_ptr<const Network> network, std::vector<double> variables, const Measures& measures)
    : network_(std::move(network)), measures_(measures), variables_(std::move(variables)),
      visits_(network_->nodes.size()), memory_(network_->rules.size()) {}

void RuleBook::enter(std::size_t node, PieceId piece) {
    trigger(Trigger::leave);
    node_ = node;
    moved_on_.reset();
    ++visits_[node];
    happenings_.emplace_back(Entered{network_->nodes[node].name, piece});
    trigger(Trigger::enter);
}

void RuleBook::travel(std::size_t road, double from_s, double to_s) {
    if (from_s == to_s)
        return;
    const bool is_first_move = std::exchange(moved_on_, road) != road;
    const Range covered{std::min(from_s, to_s), std::max(from_s, to_s)};
    std::vector<std::pair<double, std::size_t>> passed;
    for (std::size_t index = 0; index < network_->rules.size(); ++index) {
        const Rule& rule = network_->rules[index];
        if (rule.trigger == Trigger::pass && rule.node == node_ && rule.road == road && covered.contains(rule.s) &&
            (rule.s != from_s || is_first_move))
            passed.emplace_back(std::abs(rule.s - from_s), index);
    }
    std::ranges::sort(passed);
    for (const auto& [along, index] : passed)
        if (holds(network_->rules[index]))
            fire(index);
}

void RuleBook::watch() {
    for (std::size_t index = 0; index < network_->rules.size(); ++index) {
        const Rule& rule = network_->rules[index];
        if (rule.trigger != Trigger::when || memory_[index].spent)
            continue;
        const bool is_true = holds(rule);
        if (!std::exchange(memory_[index].was_true, is_true) && is_true)
            fire(index);
    }
}

double RuleBook::value(Operand operand) const {
    switch (operand.kind) {
    case Operand::Kind::variable:
        return variables_[operand.index];
    case Operand::Kind::measure:
        return measures_.value(static_cast<Measure>(operand.index));
    default:
        return visits_[operand.index];
    }
}

std::vector<Happening> RuleBook::take_happenings() {
    return std::exchange(happenings_, {});
}

bool RuleBook::holds(const Rule& rule) {
    return !rule.when || evaluator_.holds(*rule.when, [this](Operand operand) { return value(operand); });
}

void RuleBook::trigger(Trigger kind) {
    for (std::size_t index = 0; index < network_->rules.size(); ++index)
        if (const Rule& rule = network_->rules[index]; rule.trigger == kind && rule.node == node_ && holds(rule))
            fire(index);
}

void RuleBook::fire(std::size_t index) {
    const Rule& rule = network_->rules[index];
    if (std::exchange(memory_[index].spent, rule.once))
        return;
    for (const Assignment& assignment : rule.set) {
        const double now = evaluator_.value(assignment.value, [this](Operand operand) { return value(operand); });
        if (std::exchange(variables_[assignment.variable], now) != now)
            happenings_.emplace_back(VariableSet{network_->variables[assignment.variable].name, now});
    }
    if (rule.say)
        happenings_.emplace_back(Said{*rule.say});
    if (rule.mark)
        happenings_.emplace_back(Marked{*rule.mark});
    if (rule.weather)
        happenings_.emplace_back(*rule.weather);
    if (rule.traffic)
        happenings_.emplace_back(*rule.traffic);
    stopped_ = stopped_ || rule.stop;
}

} // namespace roadloom
