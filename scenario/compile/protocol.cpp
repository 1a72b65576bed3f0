// Steps, tasks and buttons, with their names and conditions resolved.
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

/// A key that the scenario gives to a button of its own is no longer that of a built-in one.
void compile_buttons(Compilation& state) {
    std::vector<Button>& buttons = state.network.protocol.buttons;
    for (Button usual : built_in_buttons()) {
        if (std::ranges::count(buttons, usual.key, &Button::key) > 0)
            usual.key.clear();
        if (std::ranges::count(buttons, usual.name, &Button::name) == 0)
            buttons.push_back(std::move(usual));
    }
    NameTable names("button");
    for (const Button& button : buttons)
        names.add(button.name);
    for (const Name& use : state.scenario.button_uses)
        names.resolve(use, "button", state.diagnostics);
}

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
    if (design.practice.count == 0)
        warn(Occasion::after_practice, "the design has no 'practice'");
    if (design.repeats == 1 && std::ranges::none_of(design.within, &Factor::is_blocked))
        warn(Occasion::between_blocks, "the design has neither 'blocks' nor 'repeats'");
    if (!(design.is_given && design.readouts) && std::ranges::none_of(state.network.rules, &Rule::stop))
        warn(Occasion::end, "neither a design nor a rule's 'stop' ends the drive");
}

} // namespace

std::vector<SessionStep> compile_steps(const std::vector<StepDescription>& descriptions, Compilation& state) {
    NameTable scales("scale");
    for (const Scale& scale : state.network.protocol.scales)
        scales.add(scale.name);
    for (const std::string_view name : built_in_scale_names)
        if (!scales.find(name))
            scales.add(std::string(name));
    std::vector<SessionStep> steps;
    for (const StepDescription& description : descriptions) {
        SessionStep& step = steps.emplace_back(description.step);
        step.when = compile_formula(description.when, "when", state);
        if (description.scale && scales.resolve(*description.scale, "ask", state.diagnostics))
            step.scale = description.scale->value;
    }
    return steps;
}

void compile_protocol(Compilation& state) {
    Protocol& protocol = state.network.protocol;
    for (std::size_t occasion = 0; occasion < protocol.steps.size(); ++occasion)
        protocol.steps.at(occasion) = compile_steps(state.scenario.steps.at(occasion), state);
    for (const TaskDescription& description : state.scenario.tasks)
        protocol.tasks.emplace_back(description.task).when = compile_formula(description.when, "when", state);
    compile_buttons(state);
    warn_of_shared_buttons(state);
    warn_of_idle_steps(state);
}

} // namespace roadloom
