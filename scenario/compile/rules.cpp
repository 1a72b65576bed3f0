// Rules, with their nodes, variables and expressions resolved.
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

void place_trigger(const RuleDescription& description, Rule& rule, Compilation& state) {
    const auto index = state.names.nodes.resolve(description.node, description.trigger_key, state.diagnostics);
    if (!index)
        return;
    rule.node = *index;
    if (rule.trigger != Trigger::pass)
        return;
    const Node& node = state.network.nodes[*index];
    if (node.group() != nullptr)
        return state.error(
            description.node.source,
            fmt::format("pass: '{0}' is a group, so name one of its members, as in '{0}_NAME'", node.name));
    if (description.road) {
        if (const auto road = named_road(node, *description.road, state)) {
            rule.road = *road;
            rule.s =
                checked_s(description.s, node.map()->roads[*road].length(), "road " + description.road->value, state);
        }
    } else if (const Course* course = node.course())
        rule.s = checked_s(description.s, course->length, fmt::format("'{}'", node.name), state);
    else if (node.area() == nullptr)
        state.error(description.node.source,
                    fmt::format("pass: '{}' is a map, so name one of its roads with 'road'", node.name));
    else
        state.error(description.node.source,
                    fmt::format("pass: '{}' is an area, which has no s; use 'enter' or 'leave'", node.name));
}

void add_assignment(const AssignmentDescription& description, Rule& rule, Compilation& state) {
    const auto& [name, source] = description.variable;
    const NameTable& variables = state.names.variables;
    const auto variable = variables.find(name);
    if (const auto why = variable ? state.network.why_not_settable(*variable) : std::nullopt)
        state.error(source, "set: " + *why);
    else if (variable && state.network.design.factor_named(name) != nullptr)
        state.error(source, fmt::format("set: '{}' is a factor, and keeps its level for the whole drive", name));
    else if (!variable && variable_name_fault(name))
        state.error(
            source,
            fmt::format("set: '{}' is not a variable; only what is declared under 'variables' can be set", name));
    else if (!variable && variables.is_complete())
        state.error(source, fmt::format("set: unknown variable '{}'{}", name,
                                        variables.names().empty() ? "; declare it under 'variables'"
                                                                  : variables.hint(name, state.diagnostics)));
    // An unknown variable is mostly read by its own formula too, as in "n: n + 1". Once is enough to say so.
    if (!variable && description.value.value.find(name) != std::string::npos)
        return;
    auto value = compile_formula(description.value, name, state);
    if (variable && value)
        rule.set.push_back({*variable, std::move(*value)});
}

void add_answer(const AssignmentDescription& description, Rule& rule, Compilation& state) {
    NameTable staircases("staircase");
    for (const Staircase& staircase : state.network.staircases)
        staircases.add(state.network.variables[staircase.variable].name);
    if (!state.names.variables.is_complete())
        staircases.set_incomplete();
    const auto index = staircases.resolve(description.variable, "answer", state.diagnostics);
    auto success = compile_formula(description.value, description.variable.value, state);
    if (success && success->formula == "v0" && success->operands.front().kind == Operand::Kind::measure)
        state.warning(success->source,
                      fmt::format("{0}: '{1}' is a success whenever it is not 0; compare it, as in '{1} < 2'",
                                  description.variable.value, success->text));
    if (index && success)
        rule.answers.push_back({state.network.staircases[*index].variable, std::move(*success)});
}

} // namespace

void compile_rules(Compilation& state) {
    for (const RuleDescription& description : state.scenario.rules) {
        Rule rule = description.rule;
        if (rule.trigger == Trigger::after || rule.trigger == Trigger::onset) {
            const auto times_it = [&](const RuleDescription& each) {
                return names_amber(each.signal, description.node.value);
            };
            if (std::ranges::none_of(state.scenario.rules, times_it))
                state.actors.resolve(description.node, description.trigger_key, state.diagnostics);
            rule.actor = description.node.value;
        } else if (rule.has_node()) {
            place_trigger(description, rule, state);
        } else if (description.trigger_key == "trial" && !state.network.design.readouts) {
            state.error(rule.source, "trial: no node has 'trial: true'");
        }
        rule.steps = compile_steps(description.steps, state);
        rule.when = compile_formula(description.when, "when", state);
        for (const AssignmentDescription& assignment : description.set)
            add_assignment(assignment, rule, state);
        for (const AssignmentDescription& answer : description.answers)
            add_answer(answer, rule, state);
        for (const auto& [verb, actor] : description.commands)
            if (state.actors.resolve(actor, verb == ActorCommand::Verb::stage ? "stage" : "release", state.diagnostics))
                rule.commands.push_back({verb, actor.value});
        compile_signal_action(description, rule, state);
        compile_sign_action(description, rule, state);
        state.network.rules.push_back(std::move(rule));
    }
}

} // namespace roadloom
