#include "experiment/rules/rule_book.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

namespace roadloom {

namespace {

/// What a rule is known by in another revision, whatever it does there.
std::string occasion_of(const Rule& rule, const Network& network) {
    return fmt::format("{} {} {} {} {} {}", static_cast<int>(rule.trigger),
                       rule.has_node() ? network.nodes[rule.node].name : rule.actor + rule.button, rule.road, rule.s,
                       rule.period, rule.when ? rule.when->text : "");
}

double periods_of(const Rule& rule, const Measures& measures) {
    return rule.trigger == Trigger::every ? std::floor(measures.value(Measure::time) / rule.period + 1e-9) : 0;
}

const Staircase* staircase_of(const Network& network, std::size_t variable) {
    const auto found = std::ranges::find(network.staircases, variable, &Staircase::variable);
    return found != network.staircases.end() ? &*found : nullptr;
}

/// The index of a variable that the experimenter may give this value.
std::size_t settable_variable(const Network& network, const std::string& name, double value) {
    const std::size_t index = network.variable_index(name);
    if (const std::optional<std::string> why = network.why_not_settable(index))
        throw InputError(*why);
    if (const Factor* factor = network.design.factor_named(name);
        factor && std::ranges::count(factor->levels, value, &Level::value) == 0)
        throw InputError(
            fmt::format("{:g} is no level of the factor '{}', which has {}", value, name, levels_text(*factor)));
    if (const Staircase* staircase = staircase_of(network, index); staircase && !staircase->limits.contains(value))
        throw InputError(fmt::format("{:g} for '{}' lies outside its staircase's limits, {:g} to {:g}", value, name,
                                     staircase->limits.low, staircase->limits.high));
    return index;
}

} // namespace

RuleBook::RuleBook(std::shared_ptr<const Network> network, const std::map<std::string, double>& variables,
                   const Measures& measures)
    : network_(std::move(network)), measures_(&measures), memory_(network_->rules.size()) {
    for (const Variable& variable : network_->variables)
        variables_.push_back(variable.initial);
    for (const auto& [name, value] : variables)
        variables_[settable_variable(*network_, name, value)] = value;
    for (const Staircase& staircase : network_->staircases)
        show_readouts(staircase.variable);
    happenings_.clear();
}

RuleBook RuleBook::revised(std::shared_ptr<const Network> network) const {
    RuleBook next(std::move(network), {}, *measures_);
    const Network& now = *next.network_;
    for (std::size_t index = 0; index < now.variables.size(); ++index) {
        const auto& [name, initial, dimension, is_streamed] = now.variables[index];
        if (const std::optional<std::size_t> old = network_->variable_named(name)) {
            next.variables_[index] = variables_[*old];
            if (initial != network_->variables[*old].initial)
                next.assign(index, initial);
        }
    }
    std::multimap<std::string, Memory> memories;
    for (std::size_t index = 0; index < memory_.size(); ++index)
        memories.emplace(occasion_of(network_->rules[index], *network_), memory_[index]);
    for (std::size_t index = 0; index < now.rules.size(); ++index) {
        next.memory_[index].periods = periods_of(now.rules[index], *measures_);
        const auto [first, last] = memories.equal_range(occasion_of(now.rules[index], now));
        if (first == last)
            continue;
        next.memory_[index] = {first->second.spent && now.rules[index].once, first->second.was_true,
                               first->second.periods, first->second.due};
        memories.erase(first);
    }
    for (const Staircase& staircase : now.staircases) {
        const auto& [name, start, dimension, is_streamed] = now.variables[staircase.variable];
        const auto walk = walks_.find(name);
        if (walk != walks_.end() && network_->variables[network_->variable_index(name)].initial == start)
            next.walks_[name] = walk->second;
        next.show_readouts(staircase.variable);
    }
    next.visits_ = visits_;
    next.node_name_ = node_name_;
    next.groups_ = groups_;
    next.node_ = now.node_named(node_name_);
    next.moved_on_ = moved_on_;
    next.has_left_ = has_left_;
    next.presenting_ = presenting_;
    next.switching_ = switching_;
    next.automating_ = automating_;
    next.stopped_ = stopped_;
    next.commands_ = commands_;
    return next;
}

void RuleBook::set(const std::string& variable, double value) {
    const std::size_t index = settable_variable(*network_, variable, value);
    assign(index, value);
    if (staircase_of(*network_, index) != nullptr)
        show_readouts(index);
}

RuleMemory RuleBook::memory() const {
    RuleMemory memory{.visits = visits_, .walks = walks_};
    for (std::size_t index = 0; index < variables_.size(); ++index)
        memory.variables[network_->variables[index].name] = variables_[index];
    for (std::size_t index = 0; index < memory_.size(); ++index)
        if (memory_[index].spent)
            memory.spent.push_back(occasion_of(network_->rules[index], *network_));
    return memory;
}

void RuleBook::recall(const RuleMemory& memory, const std::map<std::string, double>& given) {
    for (const auto& [name, value] : memory.variables)
        if (const auto index = network_->variable_named(name); index && !given.contains(name))
            variables_[*index] = value;
    visits_ = memory.visits;
    walks_ = memory.walks;
    std::multiset<std::string> spent(memory.spent.begin(), memory.spent.end());
    for (std::size_t index = 0; index < memory_.size(); ++index) {
        const Rule& rule = network_->rules[index];
        memory_[index].spent = rule.once && !spent.extract(occasion_of(rule, *network_)).empty();
        // What was true in the earlier drive has had its turn.
        memory_[index].was_true = rule.trigger == Trigger::when && holds(rule);
    }
}

void RuleBook::leave() {
    if (!std::exchange(has_left_, true))
        trigger(Trigger::leave);
}

void RuleBook::leave(const std::string& node) {
    node_ = network_->node_named(node);
    leave();
}

void RuleBook::enter(const std::string& node, PieceId piece, std::optional<std::size_t> entry) {
    leave();
    const std::optional<std::size_t> index = network_->node_named(node);
    happenings_.emplace_back(Entered{node, piece});
    if (index)
        change_groups(network_->nodes[*index].groups, entry ? std::optional(PortRef{*index, *entry}) : std::nullopt);
    node_name_ = node;
    node_ = index;
    has_left_ = false;
    moved_on_.reset();
    ++visits_[node];
    trigger(Trigger::enter);
}

void RuleBook::change_groups(const std::vector<std::size_t>& groups, std::optional<PortRef> entry) {
    // One that is entered by its own port is new, even where the driver comes from a piece of the same.
    const auto goes_on = [&](std::size_t depth) {
        const Node& group = network_->nodes[groups[depth]];
        return group.name == groups_[depth] && std::ranges::count(group.group()->ports, entry) == 0;
    };
    std::size_t kept = 0;
    while (kept < std::min(groups.size(), groups_.size()) && goes_on(kept))
        ++kept;
    for (; groups_.size() > kept; groups_.pop_back()) {
        node_ = network_->node_named(groups_.back());
        trigger(Trigger::leave);
    }
    for (const std::size_t group : std::span(groups).subspan(kept)) {
        node_ = group;
        ++visits_[groups_.emplace_back(network_->nodes[group].name)];
        trigger(Trigger::enter);
    }
}

void RuleBook::return_to(const std::string& node, PieceId piece) {
    node_.reset();
    if (const std::optional<std::size_t> index = network_->node_named(node))
        for (const std::size_t group : network_->nodes[*index].groups)
            groups_.push_back(network_->nodes[group].name);
    happenings_.emplace_back(Entered{node, piece});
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
        const auto is_due = [&](double time) { return time <= measures_->value(Measure::time) + 1e-9; };
        for (std::size_t count = std::erase_if(memory_[index].due, is_due); count > 0; --count)
            act(index);
        if (rule.trigger == Trigger::every) {
            const double periods = periods_of(rule, *measures_);
            if (std::exchange(memory_[index].periods, periods) != periods && holds(rule))
                fire(index);
        }
        if (rule.trigger != Trigger::when || memory_[index].spent)
            continue;
        const bool is_true = holds(rule);
        if (!std::exchange(memory_[index].was_true, is_true) && is_true)
            fire(index);
    }
}

double RuleBook::value_in(const Network& network, std::size_t variable) const {
    const std::optional<std::size_t> now =
        &network == network_.get() ? variable : network_->variable_named(network.variables[variable].name);
    return now ? variables_[*now] : network.variables[variable].initial;
}

double RuleBook::value_in(const Network& network, Operand operand) const {
    if (operand.kind == Operand::Kind::variable)
        return value_in(network, operand.index);
    if (operand.kind == Operand::Kind::measure)
        return measures_->value(static_cast<Measure>(operand.index));
    const auto visits = visits_.find(network.nodes[operand.index].name);
    return visits != visits_.end() ? visits->second : 0;
}

double RuleBook::value(Operand operand) const {
    return value_in(*network_, operand);
}

std::vector<Happening> RuleBook::take_happenings() {
    return std::exchange(happenings_, {});
}

std::vector<ActorCommand> RuleBook::take_commands() {
    return std::exchange(commands_, {});
}

std::vector<FiredRule> RuleBook::take_presenting() {
    return std::exchange(presenting_, {});
}

std::vector<FiredRule> RuleBook::take_switching() {
    return std::exchange(switching_, {});
}

std::vector<FiredRule> RuleBook::take_automating() {
    return std::exchange(automating_, {});
}

bool RuleBook::holds(const Expression& condition) {
    return evaluator_.holds(condition, [this](Operand operand) { return value(operand); });
}

double RuleBook::read(const Parameter& parameter) {
    return parameter.read(evaluator_, [this](Operand operand) { return value(operand); });
}

bool RuleBook::holds(const Rule& rule) {
    return !rule.when || holds(*rule.when);
}

void RuleBook::trigger(Trigger kind, std::string_view name) {
    for (std::size_t index = 0; index < network_->rules.size(); ++index)
        if (const Rule& rule = network_->rules[index];
            rule.trigger == kind && (rule.has_node() ? rule.node == node_ : rule.actor + rule.button == name) &&
            holds(rule))
            fire(index);
}

void RuleBook::assign(std::size_t variable, double value) {
    if (std::exchange(variables_[variable], value) != value && !network_->variables[variable].is_streamed)
        happenings_.emplace_back(VariableSet{network_->variables[variable].name, value});
}

void RuleBook::answer(std::size_t variable, bool is_success) {
    const Staircase& staircase = *staircase_of(*network_, variable);
    assign(variable, walks_[network_->variables[variable].name].answer(staircase, variables_[variable], is_success));
    show_readouts(variable);
}

void RuleBook::show_readouts(std::size_t variable) {
    std::size_t next = variable;
    for (const double readout : walks_[network_->variables[variable].name].readouts(variables_[variable]))
        assign(++next, readout);
}

void RuleBook::fire(std::size_t index) {
    const Rule& rule = network_->rules[index];
    if (std::exchange(memory_[index].spent, rule.once))
        return;
    if (const double delay = read(rule.delay); delay > 0)
        memory_[index].due.push_back(measures_->value(Measure::time) + delay);
    else
        act(index);
}

void RuleBook::act(std::size_t index) {
    const Rule& rule = network_->rules[index];
    for (const auto& [variable, success] : rule.answers)
        answer(variable, holds(success));
    for (const Assignment& assignment : rule.set)
        assign(assignment.variable,
               evaluator_.value(assignment.value, [this](Operand operand) { return value(operand); }));
    if (rule.say)
        happenings_.emplace_back(Said{*rule.say});
    if (rule.mark)
        happenings_.emplace_back(Marked{*rule.mark});
    if (rule.weather)
        happenings_.emplace_back(*rule.weather);
    if (rule.traffic)
        happenings_.emplace_back(*rule.traffic);
    for (ActorCommand command : rule.commands) {
        if (command.verb == ActorCommand::Verb::release && rule.trigger == Trigger::after &&
            command.actor == rule.actor)
            command.verb = ActorCommand::Verb::end;
        commands_.push_back(std::move(command));
    }
    if (rule.marker != 0)
        happenings_.emplace_back(MarkerSent{rule.marker});
    if (rule.play || rule.show || !rule.steps.empty())
        presenting_.push_back({network_, index});
    if (!rule.signals.empty() || !rule.signs.empty())
        switching_.push_back({network_, index});
    if (!rule.automation.empty())
        automating_.push_back({network_, index});
    stopped_ = stopped_ || rule.stop;
}

} // namespace roadloom
