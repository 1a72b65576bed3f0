#include "base/text.hpp"
#include "scenario/parse/automation.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>

namespace roadloom {
namespace {

const KeyTable<RuleDescription> pass_keys{
    {"node", a_name, &RuleDescription::node, required, "A course or a map"},
    {"s", a_length(limits::s), &RuleDescription::s, required, "The distance along it"},
    {"road", a_name, &RuleDescription::road, "", "On a map, a road's id"}};

auto as_trigger(Trigger trigger) {
    return [trigger](const KeyValue& value, RuleDescription& description) {
        if (!description.trigger_key.empty())
            return value.key_error(
                fmt::format("a rule has one trigger, but this has '{}' and '{}'; start a second rule with a '-'",
                            description.trigger_key, value.key()));
        description.trigger_key = value.key();
        description.rule.trigger = trigger;
        if (trigger == Trigger::press)
            description.rule.button = read_button_name(value);
        else if (trigger == Trigger::every)
            read_value(value, description.rule.period);
        else if (trigger == Trigger::trial_start)
            description.rule.trigger = value.as<int>() == 1 ? Trigger::trial_end : trigger;
        else if (trigger != Trigger::pass)
            description.node = read_name(value);
        else if (value.is_text())
            value.error("expected a course and a place on it, as in {node: approach, s: 2000}");
        else
            pass_keys.read(value, description, value.reading);
    };
}

auto as_assignments(std::vector<AssignmentDescription> RuleDescription::*list) {
    return [list](const KeyValue& value, RuleDescription& description) {
        for (const YamlValue& entry : value.entries())
            (description.*list).push_back({{entry.key(), entry.key_source()}, read_name(entry)});
    };
}

auto as_command(ActorCommand::Verb verb) {
    return [verb](const KeyValue& value, RuleDescription& description) {
        description.commands.emplace_back(verb, read_name(value));
    };
}

/// Whether it has none of the table's keys, and no unknown key that may be meant for one. An empty map of the user's
/// own names counts as missing.
bool lacks_all(const YamlMap& map, const KeyList& table) {
    return !map.has_stray_key() && std::ranges::none_of(table.keys(), [&](const KeySpec& key) {
        return map[key.name] && (key.form.kind != ValueForm::Kind::by_name || !map[key.name].is_empty());
    });
}

/// As in "a, b or c".
std::string any_key_of(const KeyLists& tables) {
    const Words names = names_of(tables);
    return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

void read_weather_action(const KeyValue& value, RuleDescription& description) {
    const YamlMap map = value.map(names_of({&weather_keys, &weather_change_keys}));
    WeatherChange& change = description.rule.weather.emplace(weather_change_keys.defaults());
    weather_keys.read(map, change, value.reading);
    weather_change_keys.read(map, change, value.reading);
    if (lacks_all(map, weather_keys))
        map.whole().error("needs a " + any_key_of({&weather_keys}));
}

void read_play_action(const KeyValue& value, Rule& rule) {
    auto& [sound, options] = rule.play.emplace();
    stimulus_keys.read(read_sound(value, sound, {&stimulus_keys}, value.reading), options, value.reading);
}

void read_show_action(const KeyValue& value, Rule& rule) {
    auto& [display, options] = rule.show.emplace();
    stimulus_keys.read(read_display(value, display, {&stimulus_keys}, value.reading), options, value.reading);
}

void read_rule_delay(const KeyValue& value, Rule& rule) {
    rule.delay = value.reading.numbers.parameter(value, value.form.dimension, value.form.limits).value_or(Parameter());
}

void read_ask(const KeyValue& value, RuleDescription& description) {
    description.steps.push_back(read_ask_action(value, value.reading));
}

void read_steps_action(const KeyValue& value, RuleDescription& description) {
    std::ranges::move(read_session_steps(value, value.reading), std::back_inserter(description.steps));
}

void read_traffic_action(const KeyValue& value, RuleDescription& description) {
    const YamlMap map = following_keys.read(value, description.rule.traffic.emplace(), value.reading);
    if (lacks_all(map, following_keys))
        map.whole().error("needs a stopping_distance or a model");
}

} // namespace

const KeyTable<RuleDescription> trigger_keys{
    {"enter", a_name, as_trigger(Trigger::enter), "", "The driver enters this node"},
    {"leave", a_name, as_trigger(Trigger::leave), "", "The driver leaves this node"},
    {"pass", section_of({&pass_keys}), as_trigger(Trigger::pass), "", "The driver passes this place"},
    {"after", a_name, as_trigger(Trigger::after), "",
     "The driver has reacted to this actor, or the time for that is over"},
    {"onset", a_name, as_trigger(Trigger::onset), "", "This actor's event begins"},
    {"press", a_name, as_trigger(Trigger::press), "", "This button is pressed"},
    {"every", a_time({0.1, 86400}), as_trigger(Trigger::every), "", "This time has passed once more"},
    {"trial", one_of({"start", "end"}), as_trigger(Trigger::trial_start), "", "A trial starts or ends"},
    {"when", an_expression, &RuleDescription::when, "",
     "Alone, the rule fires as this turns true. Beside a trigger, it must hold."},
    {"once", a_flag, &Rule::once, "false", "The rule fires only once"},
    {"delay", or_formula(a_duration), read_rule_delay, "", "The time from the trigger to the actions"}};

const KeyTable<RuleDescription> action_keys{
    {"set", by_name(an_expression), as_assignments(&RuleDescription::set), "",
     "New values of variables, in the order written"},
    {"say", a_text, &Rule::say, "", "A message for the driver"},
    {"mark", a_name, &Rule::mark, "", "A label in the events"},
    {"weather", section_of({&weather_keys, &weather_change_keys}), read_weather_action, "", "Changes the weather"},
    {"traffic", section_of({&following_keys}), read_traffic_action, "", "Changes how vehicles follow each other"},
    {"stage", a_name, as_command(ActorCommand::Verb::stage), "", "Begins this actor's event"},
    {"release", a_name, as_command(ActorCommand::Verb::release), "", "Ends this actor's event"},
    {"answer", by_name(an_expression), as_assignments(&RuleDescription::answers), "",
     "By staircase, whether the trial was a success"},
    {"play", section_of({&sound_keys, &stimulus_keys}), read_play_action, "", "A tone, a sound file or a spoken text"},
    {"show", any_of({a_text, section_of({&display_keys, &stimulus_keys})}), read_show_action, "",
     "A text, an icon or a picture"},
    {"marker", a_whole_number(1, 255), &Rule::marker, "", "A code for the trigger box"},
    {"ask", a_questionnaire(), read_ask, "", "A scale, during the drive"},
    {"steps", some_steps(), read_steps_action, "", "Pages, breaks and questionnaires, as in a session"},
    {"stop", a_flag, &Rule::stop, "", "Ends the drive"}};

Variable read_variable(const YamlValue& entry) {
    if (const auto fault = variable_name_fault(entry.key()))
        entry.key_error(fmt::format("a variable cannot be called {}: {}", in_quotes(entry.key()), *fault));
    if (const auto truth = entry.as_flag())
        return {entry.key(), *truth ? 1.0 : 0.0};
    constexpr double largest = std::numeric_limits<double>::max();
    return {entry.key(), entry.quantity(Dimension::any, {-largest, largest}).value_or(0), dimension_of(entry)};
}

RuleDescription read_rule(const YamlValue& value, ScenarioReading& reading) {
    const YamlMap map = value.map(
        names_of({&trigger_keys, &action_keys, &signal_action_keys, &sign_action_keys, &automation_action_keys}));
    static const RuleDescription defaults = action_keys.with_defaults(trigger_keys.defaults());
    RuleDescription description = defaults;
    description.rule.source = value.source();
    trigger_keys.read(map, description, reading);
    if (description.trigger_key.empty() && !map["when"] && !map.has_stray_key())
        map.whole().error("a rule needs a trigger: enter, leave, pass, onset, after, press, every, trial or when");
    action_keys.read(map, description, reading);
    signal_action_keys.read(map, description.signal, reading);
    sign_action_keys.read(map, description.sign, reading);
    automation_action_keys.read(map, description, reading);
    if (lacks_all(map, action_keys) && lacks_all(map, signal_action_keys) && lacks_all(map, sign_action_keys) &&
        lacks_all(map, automation_action_keys))
        map.whole().error("a rule needs an action: " +
                          any_key_of({&action_keys, &signal_action_keys, &sign_action_keys, &automation_action_keys}));
    return description;
}

} // namespace roadloom
