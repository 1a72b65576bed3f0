#include "osg_viewer/view/on_screen.hpp"

namespace roadloom {

std::vector<Display> screen_displays_of(const Network& network) {
    std::vector<Display> displays;
    for (const Task& task : network.protocol.tasks)
        if (task.type == TaskType::drt && !task.is_heard)
            displays.push_back(task.display);
    for (const Rule& rule : network.rules)
        if (rule.show)
            displays.push_back(rule.show->what);
    for (const Alert& alert : alerts_of(network))
        if (alert.display)
            displays.push_back(*alert.display);
    std::erase_if(displays, [](const Display& display) { return display.place == DisplayPlace::second; });
    return displays;
}

std::vector<SessionStep> screen_steps_of(const Network& network) {
    std::vector<SessionStep> steps;
    for (const std::vector<SessionStep>& due : network.protocol.steps)
        steps.insert(steps.end(), due.begin(), due.end());
    for (const Rule& rule : network.rules)
        steps.insert(steps.end(), rule.steps.begin(), rule.steps.end());
    std::erase_if(steps, [](const SessionStep& step) { return step.is_on_second_display; });
    return steps;
}

} // namespace roadloom
