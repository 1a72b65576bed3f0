// Rules, with their nodes, variables and expressions resolved.
#include "scenario/compile/steps.hpp"
#include "scenario/model/actor_roles.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// `key` is what errors call it, and `for_area` their advice where the node is one.
std::optional<RoadPlace> road_place(const RoadPlaceDescription& place, std::string_view key, std::string_view for_area,
                                    Compilation& state) {
    const auto index = state.names.nodes.resolve(place.node, key, state.diagnostics);
    if (!index)
        return std::nullopt;
    const Node& node = state.network.nodes[*index];
    const auto refuse = [&](const std::string& what) {
        state.error(place.node.source, fmt::format("{}: '{}' is {}", key, node.name, what));
        return RoadPlace{*index};
    };
    if (node.group() != nullptr)
        return refuse(fmt::format("a group, so name one of its members, as in '{}_NAME'", node.name));
    if (place.road) {
        const auto road = named_road(node, *place.road, state);
        return RoadPlace{
            *index, road.value_or(0),
            road ? checked_s(place.s, node.map()->roads[*road].length(), "road " + place.road->value, state) : 0};
    }
    if (const Course* course = node.course())
        return RoadPlace{*index, 0, checked_s(place.s, course->length, fmt::format("'{}'", node.name), state)};
    return refuse(node.area() == nullptr ? "a map, so name one of its roads with 'road'"
                                         : fmt::format("an area, which has no s; {}", for_area));
}

/// Returns whether there is such an actor. One that has no event is an error too.
bool resolve_staged_actor(const Name& actor, std::string_view key, Compilation& state) {
    if (!state.actors.resolve(actor, key, state.diagnostics))
        return false;
    const auto has_it = [&](const Node& node) { return std::ranges::count(staged_actor_names(node), actor.value) > 0; };
    if (!has_error(state.diagnostics) && std::ranges::none_of(state.network.nodes, has_it))
        state.error(actor.source,
                    fmt::format("{}: '{}' has no event; give one of its steps 'event: true'", key, actor.value));
    return true;
}

void place_trigger(const RuleDescription& description, Rule& rule, Compilation& state) {
    if (rule.trigger != Trigger::pass) {
        rule.node = state.names.nodes.resolve(description.node, description.trigger_key, state.diagnostics).value_or(0);
    } else if (const auto place = road_place({description.node, description.road, description.s}, "pass",
                                             "use 'enter' or 'leave'", state)) {
        rule.node = place->node;
        rule.road = place->road;
        rule.s = place->s;
    }
}

void compile_automation_actions(const RuleDescription& description, Rule& rule, Compilation& state) {
    AutomationCommands& commands = rule.automation;
    const std::optional<AutomationSettings>& automation = state.network.automation;
    if (!commands.empty() && !automation)
        state.error(rule.source, "this rule needs a car with automation; add a line such as 'automation: full' or "
                                 "'automation: off' at the top level");
    else if (commands.false_alarm && !automation->of(*commands.false_alarm))
        state.error(rule.source, fmt::format("false_alarm: the car has no {0}; add '{0}: true' under 'automation'",
                                             assistant_names.at(static_cast<std::size_t>(*commands.false_alarm))));
    if (description.limit)
        commands.take_over->limit = road_place(*description.limit, "before", "name the course that leads to it", state);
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
            if (std::ranges::none_of(state.scenario.rules, times_it) &&
                !(state.network.automation && description.node.value == take_over_name))
                resolve_staged_actor(description.node, description.trigger_key, state);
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
            if (verb == ActorCommand::Verb::stage
                    ? resolve_staged_actor(actor, "stage", state)
                    : state.actors.resolve(actor, "release", state.diagnostics).has_value())
                rule.commands.push_back({verb, actor.value});
        compile_signal_action(description, rule, state);
        compile_sign_action(description, rule, state);
        compile_automation_actions(description, rule, state);
        state.network.rules.push_back(std::move(rule));
    }
}

} // namespace roadloom
