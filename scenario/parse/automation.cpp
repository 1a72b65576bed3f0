#include "scenario/parse/automation.hpp"

#include "scenario/parse/protocol_sections.hpp"

namespace roadloom {
namespace {

constexpr double alert_time = 2; // s for which a warning is shown

template <typename Field, typename Owner>
auto as_parameter(Field Owner::*member) {
    return [member](const KeyValue& value, Owner& owner) {
        if (auto parameter = value.reading.numbers.parameter(value, value.form.dimension, value.form.limits))
            owner.*member = std::move(*parameter);
    };
}

/// `tone` is in Hz.
Alert usual_alert(std::string_view name, std::string text, Icon icon, DisplayColour colour, double tone) {
    return {Display{.text = std::move(text), .icon = icon, .colour = colour, .lasts = alert_time},
            Sound{.tone = tone, .lasts = 0.5}, StimulusOptions{.name = std::string(name)}};
}

/// What is not given stays as in the usual one.
void read_alert_display(const KeyValue& value, Alert& alert) {
    if (value.is_word("none"))
        alert.display.reset();
    else
        read_display(value, *alert.display, {}, value.reading);
}

void read_alert_sound(const KeyValue& value, Alert& alert) {
    if (value.is_word("none"))
        alert.sound.reset();
    else
        read_sound(value, alert.sound.emplace(), {}, value.reading);
}

void read_alert_marker(const KeyValue& value, Alert& alert) {
    read_value(value, alert.options.marker);
}

void read_alert_flash(const KeyValue& value, Alert& alert) {
    read_value(value, alert.options.flashes);
}

const KeyTable<Alert> alert_keys{
    {"show", any_of({a_text, section_of({&display_keys})}), read_alert_display, "",
     "A text, an icon or a picture; or none"},
    {"play", any_of({one_of({"none"}), section_of({&sound_keys})}), read_alert_sound, "",
     "A tone, a sound file or a spoken text; or none"},
    {"marker", a_whole_number(1, 255), read_alert_marker, "", "Sent to the trigger box at its onset"},
    {"flash", a_flag, read_alert_flash, "", "The patch for a photodiode lights up at its onset"}};

void read_urgent_alert(const KeyValue& value, RequestStages& stages) {
    alert_keys.read(value, stages.urgent, value.reading);
}

const KeyTable<RequestStages> request_keys{
    {"urgent_after", or_formula(a_time({0, 3600})), as_parameter(&RequestStages::urgent_after), "4 s",
     "When the request becomes urgent"},
    {"urgent", section_of({&alert_keys}), read_urgent_alert, "", "What is shown and played from then on"},
    {"stop_after", or_formula(a_time({0, 3600})), as_parameter(&RequestStages::stop_after), "10 s",
     "When the minimum-risk manoeuvre begins"},
    {"deceleration", an_acceleration({0.5, 9}), &RequestStages::deceleration, "3 m/s^2", "Of that manoeuvre"},
    {"hard_braking", an_acceleration({0, 9}), &RequestStages::hard_braking, "7.5 m/s^2",
     "It begins early where it takes this to stop before the obstacle. With 0 it never does."}};

const KeyTable<OverrideThresholds> override_keys{
    {"wheel", an_angle({0.001, 3 * pi}), &OverrideThresholds::wheel, "2 deg", "The turn that overrides"},
    {"brake", a_number({0.01, 1}), &OverrideThresholds::brake, "10 %", "The pedal's travel that overrides"},
    {"throttle", a_number({0.01, 1}), &OverrideThresholds::throttle, "10 %", "The pedal's travel that overrides"}};

const KeyTable<AssistantSettings> assistant_keys{
    {"at", or_formula(a_time({0, 10})), as_parameter(&AssistantSettings::at), "",
     "The time to a collision, or to the line, at which it acts. With 0 it never does."},
    {"misses", or_formula(a_number({0, 1})), as_parameter(&AssistantSettings::misses), "0 %",
     "The share of occasions on which it does nothing"},
    {"false_every", a_time({1, 86400}), &AssistantSettings::false_every, "", "The mean time between false alarms"}};

const KeyTable<AssistantSettings> braking_keys{
    {"deceleration", an_acceleration({1, 9}), &AssistantSettings::deceleration, "9 m/s^2", "How hard it brakes"}};

AssistantSettings usual_assistant(Assistant assistant) {
    static const AssistantSettings defaults = braking_keys.with_defaults(assistant_keys.defaults());
    AssistantSettings settings = defaults;
    const std::string_view name = assistant_names.at(static_cast<std::size_t>(assistant));
    const bool is_for_lane = assistant == Assistant::lane_warning;
    static_cast<Alert&>(settings) = is_for_lane ? usual_alert(name, "", Icon::warning, DisplayColour::amber, 300)
                                                : usual_alert(name, "", Icon::warning, DisplayColour::red, 2000);
    settings.at.value = is_for_lane ? 0.5 : assistant == Assistant::collision_warning ? 2.6 : 1.2;
    return settings;
}

auto as_assistant(Assistant assistant) {
    return [assistant](const KeyValue& value, AutomationSettings& automation) {
        if (value.as_flag() == false)
            return;
        AssistantSettings& settings =
            automation.assistants.at(static_cast<std::size_t>(assistant)).emplace(usual_assistant(assistant));
        if (value.as_flag())
            return;
        const YamlMap map = value.map(names_of(value.form.parts.back().tables));
        assistant_keys.read(map, settings, value.reading);
        alert_keys.read(map, settings, value.reading);
        if (assistant == Assistant::emergency_braking)
            braking_keys.read(map, settings, value.reading);
    };
}

void read_thresholds(const KeyValue& value, AutomationSettings& automation) {
    override_keys.read(value, automation.thresholds, value.reading);
}

void read_request(const KeyValue& value, AutomationSettings& automation) {
    const YamlMap map = value.map(names_of(value.form.tables));
    request_keys.read(map, automation.request, value.reading);
    alert_keys.read(map, automation.request.first, value.reading);
}

const ValueForm a_mode = mode_form();

/// A single word is the mode.
void read_mode_action(const KeyValue& value, Rule& rule) {
    AutomationSettings choice = mode_keys.defaults();
    if (value.is_text())
        read_value({value, a_mode, value.siblings, value.reading}, choice.mode);
    else
        mode_keys.read(value, choice, value.reading);
    rule.automation.choice = {choice.mode, choice.is_engaged};
}

const KeyTable<RoadPlaceDescription> limit_keys{
    {"node", a_name, &RoadPlaceDescription::node, required, "A course or a map"},
    {"s", a_length(limits::s), &RoadPlaceDescription::s, required, "The distance along it"},
    {"road", a_name, &RoadPlaceDescription::road, "", "On a map, a road's id"}};

void read_budget(const KeyValue& value, RuleDescription& description) {
    as_parameter (&TakeOverCommand::budget)(value, *description.rule.automation.take_over);
}

void read_limit(const KeyValue& value, RuleDescription& description) {
    if (value.is_word("obstacle"))
        return;
    if (value.is_text())
        return value.error("expected obstacle, or a course and a place on it, as in {node: motorway, s: 2000}");
    limit_keys.read(value, description.limit.emplace(), value.reading);
}

const KeyTable<RuleDescription> take_over_keys{
    {"budget", or_formula(a_time({0.5, 60})), read_budget, required, "The time from the request to the limit"},
    {"before", any_of({one_of({"obstacle"}), section_of({&limit_keys})}), read_limit, "",
     "The limit: a place, or by default the next obstacle in the car's path"}};

void read_take_over_action(const KeyValue& value, RuleDescription& description) {
    description.rule.automation.take_over.emplace();
    if (value.is_word("now"))
        return;
    if (value.is_text())
        return value.error("expected now, or a time budget, as in {budget: 7 s}");
    take_over_keys.read(value, description, value.reading);
}

const KeyTable<Failure> failure_keys{{"steering", or_formula(an_angle({-pi, pi})), as_parameter(&Failure::wheel),
                                      required, "The angle to the left at which the wheel stays"}};

void read_failure_action(const KeyValue& value, Rule& rule) {
    Failure& failure = rule.automation.failure.emplace(Failure{Failure::Part::steering});
    if (value.is_text())
        read_value({value, value.form.parts.front(), value.siblings, value.reading}, failure.part);
    else
        failure_keys.read(value, failure, value.reading);
}

void read_false_alarm_action(const KeyValue& value, Rule& rule) {
    read_value(value, rule.automation.false_alarm);
}

} // namespace

const KeyTable<AutomationSettings> mode_keys{
    {"mode", a_mode, &ModeChoice::mode, "off", "What the automation does when it is on"},
    {"engaged", a_flag, &ModeChoice::is_engaged, "true", "It is on. Else it waits for its button."}};

const KeyTable<AutomationSettings> automation_keys{
    {"speed", or_formula(a_speed({1, limits::speed.high})), as_parameter(&AutomationSettings::speed), "",
     "The most that it drives. By default the limit, or for cruise the speed at which it was switched on."},
    {"time_gap", or_formula(a_time({0.3, 5})), as_parameter(&AutomationSettings::time_gap), "1.8 s",
     "To the vehicle ahead"},
    {"acceleration", or_formula(an_acceleration({0.2, 4})), as_parameter(&AutomationSettings::acceleration),
     "1.5 m/s^2", "The most"},
    {"deceleration", or_formula(an_acceleration({0.5, 9})), as_parameter(&AutomationSettings::deceleration),
     "3.5 m/s^2", "The most, but for what full automation needs to avoid a collision"},
    {"lane_offset", or_formula(a_length({-1, 1})), as_parameter(&AutomationSettings::lane_offset), "0 m",
     "Where it drives, to the left of the lane's middle"},
    {"overtakes", a_flag, &AutomationSettings::overtakes, "true", "Full automation overtakes slower vehicles"},
    {"override", section_of({&override_keys}), read_thresholds, "", "What the driver must do to take over"},
    {"request", section_of({&alert_keys, &request_keys}), read_request, "", "How the car asks for a take-over"},
    {"collision_warning", any_of({a_flag, section_of({&assistant_keys, &alert_keys})}),
     as_assistant(Assistant::collision_warning), "", "Warns at a time to collision"},
    {"lane_warning", any_of({a_flag, section_of({&assistant_keys, &alert_keys})}),
     as_assistant(Assistant::lane_warning), "", "Warns at a time to line crossing"},
    {"emergency_braking", any_of({a_flag, section_of({&assistant_keys, &braking_keys, &alert_keys})}),
     as_assistant(Assistant::emergency_braking), "", "Brakes at a time to collision"}};

const KeyTable<RuleDescription> automation_action_keys{
    {"automation", any_of({a_mode, section_of({&mode_keys})}), read_mode_action, "",
     "Switches the automation. A single word is the mode."},
    {"take_over", any_of({one_of({"now"}), section_of({&take_over_keys})}), read_take_over_action, "",
     "Asks the driver to take over, now or a time before a limit"},
    {"fail", any_of({one_of(failure_names), section_of({&failure_keys})}), read_failure_action, "",
     "Makes a part of the automation fail without a sign"},
    {"false_alarm", one_of(assistant_names), read_false_alarm_action, "", "Sets off an assistant without a cause"}};

void add_automation_readouts(const YamlValue& section, Network& network) {
    if (!section)
        return;
    if (std::ranges::any_of(network.variables,
                            [](const Variable& each) { return each.name.starts_with("automation."); }))
        section.key_error("a task, a stream or a staircase is called 'automation' too; give it another name");
    network.automation.emplace().readouts = add_readouts(network, "automation", automation_readouts);
}

void read_automation(const KeyValue& value, Network& network) {
    static const AutomationSettings defaults = automation_keys.with_defaults(mode_keys.defaults());
    const std::size_t readouts = network.automation->readouts;
    AutomationSettings& automation = network.automation.emplace(defaults);
    automation.readouts = readouts;
    automation.thresholds = override_keys.defaults();
    automation.request = request_keys.defaults();
    automation.request.first = usual_alert(take_over_name, "Take over", Icon::hands, DisplayColour::amber, 1000);
    automation.request.urgent = usual_alert("take_over_urgent", "Take over!", Icon::hands, DisplayColour::red, 2000);
    if (value.is_text()) {
        read_value({value, a_mode, value.siblings, value.reading}, automation.mode);
    } else if (!value.is_empty()) {
        const YamlMap map = value.map(names_of({&mode_keys, &automation_keys}));
        mode_keys.read(map, automation, value.reading);
        automation_keys.read(map, automation, value.reading);
    }
    network.variables[readouts].initial = automation.is_engaged ? static_cast<double>(automation.mode) : 0;
    network.variables[readouts + 1].initial = static_cast<double>(automation.mode);
}

} // namespace roadloom
