// Steps, tasks and buttons, with their names and conditions resolved.
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

/// A key that the scenario gives to a button of its own is no longer that of a built-in one.
void compile_buttons(Compilation& state) {
    std::vector<Button>& buttons = state.network.protocol.buttons;
    for (Button usual : built_in_buttons(state.network.automation.has_value())) {
        if (std::ranges::count(buttons, usual.name, &Button::name) > 0)
            continue;
        if (const auto taker = std::ranges::find(buttons, usual.key, &Button::key);
            taker != buttons.end() && !usual.key.empty()) {
            state.warning(
                taker->source,
                fmt::format("'{0}' takes the key {1} from the button '{2}'; give '{2}' another, or 'key: none'",
                            taker->name, usual.key, usual.name));
            usual.key.clear();
        }
        buttons.push_back(std::move(usual));
    }
    NameTable names("button");
    for (const Button& button : buttons)
        names.add(button.name);
    for (const Name& use : state.scenario.button_uses)
        names.resolve(use, "button", state.diagnostics);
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
    warn_of_protocol(state);
}

} // namespace roadloom
