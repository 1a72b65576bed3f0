// Secondary tasks.
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {

namespace {

constexpr double drt_stimulus_time = 1; // s, by ISO 17488
constexpr double digit_interval = 2.25; // s

/// By TaskType, the keys that not all have.
const std::array<Words, 4> own_task_keys{Words{"every", "play", "show", "button", "within"},
                                         Words{"every", "n", "answer", "target", "matches", "length", "pause", "voice",
                                               "volume", "digits", "button", "within"},
                                         Words{"every", "distractors", "size", "within"},
                                         Words{"open", "shut", "hides"}};

Task usual_task(TaskType type) {
    Task task{.type = type,
              .options = {.button = std::string(button::respond)},
              .back = {1},
              .distractors = {30},
              .size = {1.3}};
    task.display = {.icon = Icon::dot, .colour = DisplayColour::red, .lasts = drt_stimulus_time};
    if (type == TaskType::n_back)
        task.every = {digit_interval, digit_interval};
    if (type == TaskType::search) {
        task.every = {1, 1};
        task.options = {.button = std::string(button::answer), .within = 30};
    }
    return task;
}

auto as_task_number(Parameter Task::*member) {
    return [member](const KeyValue& value, TaskDescription& description) {
        if (const auto number = value.reading.numbers.parameter(value, value.form.dimension, value.form.limits))
            description.task.*member = *number;
    };
}

auto as_stimulus_key(const char* key) {
    return [key](const KeyValue& value, TaskDescription& description) {
        stimulus_keys.reader_of(key)(value, description.task.options);
    };
}

auto as_voice_key(const char* key) {
    return [key](const KeyValue& value, TaskDescription& description) {
        sound_keys.reader_of(key)(value, description.task.sound);
    };
}

void read_task_sound(const KeyValue& value, Task& task) {
    if (value.siblings["show"])
        value.key_error("a detection task has only one of 'play' and 'show'");
    task.is_heard = true;
    if (const YamlMap map = read_sound(value, task.sound, {}, value.reading); !map["for"])
        task.sound.lasts = drt_stimulus_time;
}

void read_task_display(const KeyValue& value, Task& task) {
    if (const YamlMap map = read_display(value, task.display, {}, value.reading);
        !map["icon"] && (!task.display.text.empty() || task.display.picture))
        task.display.icon = Icon::none;
}

void read_n_back_answer(const KeyValue& value, Task& task) {
    task.repeats_digits = value.as<int>() == 1;
    if (task.repeats_digits)
        task.options.button = button::answer;
}

void read_digit_files(const KeyValue& value, Task& task) {
    for (const YamlValue& item : value.items())
        task.digits.push_back(read_media_file(item, value.reading));
    if (value.is_list() && task.digits.size() != 10)
        value.error(fmt::format("needs ten files, for 0 to 9, but has {}", task.digits.size()));
}

void read_what_it_hides(const KeyValue& value, Task& task) {
    task.hides_road = value.as<int>() == 1;
}

TaskDescription read_task(const YamlValue& entry, ScenarioReading& reading) {
    const YamlMap map = entry.map(task_keys.names());
    const auto type = map.required("type").keyword<TaskType>(task_keys.form_of("type").words);
    TaskDescription description{usual_task(type.value_or(TaskType::drt))};
    Task& task = description.task;
    task.name = task.options.name = entry.key();
    task.source = task.sound.source = task.display.source = entry.key_source();
    const Words& own = own_task_keys.at(static_cast<std::size_t>(task.type));
    Words others;
    for (const Words& keys : own_task_keys)
        for (const std::string& key : keys)
            if (map[key] && std::ranges::count(own, key) == 0 && std::ranges::count(others, key) == 0)
                others.push_back(key);
    for (const std::string& key : type ? others : Words())
        map[key].key_error(fmt::format("'{}' does not go with a task of type {}, whose own keys are {}", key,
                                       task_type_names.at(static_cast<std::size_t>(task.type)), fmt::join(own, ", ")));
    task_keys.read(map, description, reading, others);
    if (!map["within"] && task.type != TaskType::search)
        task.options.within = std::min(task.type == TaskType::n_back ? HUGE_VAL : task.options.within, task.every.low);
    return description;
}

} // namespace

const KeyTable<TaskDescription> task_keys{
    {"type", one_of(task_type_names), {}, required, "What the participant does"},
    {"when", an_expression, &TaskDescription::when, "", "It runs only while this holds"},
    {"always", a_flag, &Task::is_always, "false", "It runs between trials too"},
    {"every", interval_of(a_time({0.1, 3600})), &Task::every, "",
     "From one stimulus to the next, or a range; of a search, from an answer to the next array"},
    {"play", section_of({&sound_keys}), read_task_sound, "", "A detection task's sound, in place of the red dot"},
    {"show", any_of({a_text, section_of({&display_keys})}), read_task_display, "",
     "What it shows in place of the red dot"},
    {"n", or_formula(a_number({0, 9})), as_task_number(&Task::back), "1", "How far back an n-back goes"},
    {"answer", one_of({"match", "digit"}), read_n_back_answer, "match", "A press at each match, or the digit itself"},
    {"target", a_whole_number(0, 9), &Task::target, "0", "The digit that matches in a 0-back"},
    {"matches", a_number({0, 1}), &Task::matches, "30 %", "The share of digits that match"},
    {"length", a_whole_number(1, 10000), &Task::length, "10", "The digits in a row"},
    {"pause", a_duration, &Task::pause, "5 s", "The further time between two rows"},
    {"voice", a_text, as_voice_key("voice"), "en", "The language of the digits"},
    {"volume", a_number({0, 1}), as_voice_key("volume"), "50 %", "Of the digits"},
    {"digits", list_of(a_text, 10), read_digit_files, "", "Your own recordings of 0 to 9"},
    {"distractors", or_formula(a_number({1, 120})), as_task_number(&Task::distractors), "30",
     "The rings of a search beside its target"},
    {"size", or_formula(a_number({1.02, 3})), as_task_number(&Task::size), "1.3", "Of the target, times the others'"},
    {"open", a_time({0.05, 600}), &Task::open, "1.5 s", "How long an occlusion's shutter is open"},
    {"shut", a_time({0.05, 600}), &Task::shut, "1.5 s", "How long it is shut"},
    {"hides", one_of({"second", "road"}), read_what_it_hides, "second", "The second display, or the road"},
    {"button", a_name, as_stimulus_key("button"), "respond", "The button that answers"},
    {"within", a_time({0.05, 3600}), as_stimulus_key("within"), "", "The time in which an answer counts"},
    {"marker", a_whole_number(1, 255), as_stimulus_key("marker"), "", "Sent to the trigger box at each stimulus"},
    {"flash", a_flag, as_stimulus_key("flash"), "false", "The patch for a photodiode lights up at each stimulus"}};

void read_tasks(const KeyValue& value, Scenario& scenario) {
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "tasks").entries()) {
        Task& task = scenario.tasks.emplace_back(read_task(entry, value.reading)).task;
        task.readouts = *scenario.network.variable_named(fmt::format("{}.{}", task.name, task_readouts.front()));
    }
}

void add_task_readouts(const YamlValue& tasks, Network& network) {
    for (const YamlValue& entry :
         tasks.is_map() ? tasks.at_most(limits::most_protocol_entries, "tasks").entries() : std::vector<YamlValue>()) {
        check_owner_name(entry, "task", network);
        add_readouts(network, entry.key(), task_readouts);
    }
}

} // namespace roadloom
