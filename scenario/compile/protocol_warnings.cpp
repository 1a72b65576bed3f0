// What a session may do, but hardly is meant to.
#include "base/text.hpp"
#include "scenario/compile/steps.hpp"
#include "scenario/model/exits.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

/// Conditions may keep two tasks apart.
void warn_of_shared_buttons(Compilation& state) {
    const std::vector<Task>& tasks = state.network.protocol.tasks;
    for (auto task = tasks.begin(); task != tasks.end(); ++task) {
        const auto shares = [&](const Task& other) {
            return other.type != TaskType::occlusion && other.options.button == task->options.button &&
                   !(other.when && task->when);
        };
        if (const auto other = std::find_if(tasks.begin(), task, shares);
            other != task && task->type != TaskType::occlusion && task->options.button != button::answer)
            state.warning(task->source, fmt::format("the tasks '{}' and '{}' run together, and one press of '{}' would "
                                                    "answer both; give one a 'button' of its own",
                                                    other->name, task->name, task->options.button));
    }
}

void warn_of_idle_steps(Compilation& state) {
    const Design& design = state.network.design;
    const auto warn = [&](Occasion occasion, std::string_view why) {
        if (const std::vector<SessionStep>& steps = state.network.protocol.at(occasion); !steps.empty())
            state.warning(steps.front().source,
                          fmt::format("{}: these steps are never due, as {}",
                                      occasion_names.at(static_cast<std::size_t>(occasion)), why));
    };
    if (!design.readouts)
        warn(Occasion::after_trial, "no node has 'trial: true'");
    if (!design.is_given || !design.readouts)
        warn(Occasion::after_block, "there is no design with trials");
    if (design.practice.count == 0)
        warn(Occasion::after_practice, "the design has no 'practice'");
    if (design.repeats == 1 && std::ranges::none_of(design.within, &Factor::is_blocked))
        warn(Occasion::between_blocks, "the design has neither 'blocks' nor 'repeats'");
    if (!(design.is_given && design.readouts) && std::ranges::none_of(state.network.rules, &Rule::stop))
        warn(Occasion::end, "neither a design nor a rule's 'stop' ends the drive");
}

void warn_of_unknown_names(std::string_view text, const Source& source, Compilation& state) {
    for (std::size_t close = text.find('}'); close != std::string_view::npos; close = text.find('}')) {
        const std::size_t open = text.rfind('{', close);
        const std::string_view name = open != std::string_view::npos ? text.substr(open + 1, close - open - 1) : "";
        if (is_name(replaced(name, ".", "")) && !state.names.variables.find(name) &&
            state.names.variables.is_complete())
            state.warning(source, fmt::format("{{{}}} names no variable, so the participant would read just that{}",
                                              name, state.names.variables.hint(name, state.diagnostics)));
        text.remove_prefix(close + 1);
    }
}

void warn_of_unknown_names(const std::vector<SessionStep>& steps, Compilation& state) {
    const std::vector<Scale>& scales = state.network.protocol.scales;
    for (const SessionStep& step : steps) {
        warn_of_unknown_names(step.title + ' ' + step.text, step.source, state);
        if (const auto scale = std::ranges::find(scales, step.scale, &Scale::name); scale != scales.end())
            for (const ScaleItem& item : scale->items)
                warn_of_unknown_names(item.text, step.source, state);
    }
}

void warn_of_stops_in_trials(Compilation& state) {
    const Network& network = state.network;
    const SessionStep* holding = nullptr;
    for (const Occasion occasion :
         {Occasion::between_blocks, Occasion::after_block, Occasion::after_practice, Occasion::after_trial})
        if (const std::vector<SessionStep>& steps = network.protocol.at(occasion);
            std::ranges::any_of(steps, &SessionStep::holds_car))
            holding = &*std::ranges::find(steps, true, &SessionStep::holds_car);
    if (holding == nullptr || has_error(state.diagnostics))
        return;
    for (const PortRef exit : reachable_ports(network).exits)
        for (const Alternative& alternative : network.port(exit).alternatives)
            if (network.nodes[exit.node].trial != TrialRole::none &&
                network.nodes[alternative.to.node].trial_from(alternative.to.port) == TrialRole::begins)
                return state.warning(
                    holding->source,
                    fmt::format("{} leads straight into the next trial, so the car would stop for this step, and drive "
                                "off again, within that trial; put a road between them",
                                network.name_of(exit)));
}

} // namespace

void warn_of_protocol(Compilation& state) {
    for (const std::vector<SessionStep>& steps : state.network.protocol.steps)
        warn_of_unknown_names(steps, state);
    for (const Rule& rule : state.network.rules) {
        warn_of_unknown_names(rule.steps, state);
        if (rule.show)
            warn_of_unknown_names(rule.show->what.text, rule.show->what.source, state);
    }
    for (const RuleDescription& rule : state.scenario.rules)
        for (const GantryActionDescription& action : rule.sign.gantries)
            warn_of_unknown_names(action.face.text.value_or(""), action.node.source, state);
    warn_of_shared_buttons(state);
    warn_of_idle_steps(state);
    warn_of_stops_in_trials(state);
}

} // namespace roadloom
