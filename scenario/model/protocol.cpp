#include "scenario/model/network.hpp"

#include <algorithm>

namespace roadloom {

namespace {

void for_each_session_step(const Network& network, const auto& act) {
    for (const std::vector<SessionStep>& steps : network.protocol.steps)
        std::ranges::for_each(steps, act);
    for (const Rule& rule : network.rules)
        std::ranges::for_each(rule.steps, act);
}

std::vector<Display> displays_of(const Network& network) {
    std::vector<Display> displays;
    for (const Rule& rule : network.rules)
        if (rule.show)
            displays.push_back(rule.show->what);
    for (const Task& task : network.protocol.tasks)
        if (task.type == TaskType::drt && !task.is_heard)
            displays.push_back(task.display);
    for (const Alert& alert : alerts_of(network))
        if (alert.display)
            displays.push_back(*alert.display);
    return displays;
}

} // namespace

std::vector<Alert> alerts_of(const Network& network) {
    if (!network.automation)
        return {};
    std::vector<Alert> alerts{network.automation->request.first, network.automation->request.urgent};
    for (const std::optional<AssistantSettings>& assistant : network.automation->assistants)
        if (assistant)
            alerts.push_back(static_cast<const Alert&>(*assistant));
    return alerts;
}

std::vector<Button> built_in_buttons(bool has_automation) {
    std::vector<Button> buttons{{std::string(button::respond), "space"},
                                {std::string(button::next), "enter"},
                                {std::string(button::less), "page_down"},
                                {std::string(button::more), "page_up"},
                                {std::string(button::answer), ""},
                                {std::string(button::indicate_left), "comma"},
                                {std::string(button::indicate_right), "period"}};
    if (has_automation)
        buttons.push_back({std::string(button::automation), "e"});
    return buttons;
}

Sound sound_of_digit(const Task& task, int digit) {
    Sound sound = task.sound;
    if (task.digits.empty())
        sound.speech = std::to_string(digit);
    else
        sound.file = task.digits.at(static_cast<std::size_t>(digit));
    return sound;
}

std::vector<Sound> sounds_of(const Network& network) {
    std::vector<Sound> sounds;
    for (const Rule& rule : network.rules)
        if (rule.play)
            sounds.push_back(rule.play->what);
    for_each_session_step(network, [&](const SessionStep& step) { sounds.push_back(step.sound); });
    for (const Task& task : network.protocol.tasks) {
        if (task.type == TaskType::drt && task.is_heard)
            sounds.push_back(task.sound);
        for (int digit = 0; task.type == TaskType::n_back && digit < 10; ++digit)
            sounds.push_back(sound_of_digit(task, digit));
    }
    for (const Alert& alert : alerts_of(network))
        if (alert.sound)
            sounds.push_back(*alert.sound);
    std::erase_if(sounds, [](const Sound& sound) { return sound.is_silent(); });
    return sounds;
}

std::vector<Given<MediaFile>> pictures_of(const Network& network) {
    std::vector<Given<MediaFile>> pictures;
    for (const Display& display : displays_of(network))
        pictures.push_back({display.picture, display.source});
    for_each_session_step(network, [&](const SessionStep& step) { pictures.push_back({step.picture, step.source}); });
    for (const auto& [name, design] : network.country->signs)
        for (const FacePart& part : design->parts)
            if (const auto* picture = std::get_if<FacePicture>(&part))
                pictures.push_back({{picture->file, picture->bytes}, picture->source});
    std::erase_if(pictures, [](const Given<MediaFile>& picture) { return !picture.value; });
    return pictures;
}

bool uses_second_display(const Network& network) {
    bool has_page = false;
    for_each_session_step(network, [&](const SessionStep& step) { has_page = has_page || step.is_on_second_display; });
    return has_page || std::ranges::count(network.protocol.tasks, TaskType::search, &Task::type) > 0 ||
           std::ranges::count(displays_of(network), DisplayPlace::second, &Display::place) > 0;
}

} // namespace roadloom
