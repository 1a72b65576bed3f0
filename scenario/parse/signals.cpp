#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_signal_phases = 32;
constexpr std::size_t most_signal_plans = 1000; // of one node, and as many settings in one rule

const ValueForm a_green_time = a_time({3, 600});
const ValueForm a_red_time = a_time({1, 600});
const ValueForm an_amber_time = a_time({1, 10});
const ValueForm some_signal_names = any_of({a_name, list_of(a_name)});

template <typename Description>
auto as_signal_names(std::vector<Name> Description::*list) {
    return [list](const KeyValue& value, Description& description) {
        for (const YamlValue& item : value.one_or_more())
            (description.*list).push_back(read_name(item));
    };
}

const KeyTable<PhaseDescription> signal_phase_keys{
    {"green", some_signal_names, as_signal_names(&PhaseDescription::green), "",
     "The ports that have green, or single turns as in TOP_1.left"},
    {"walk", some_signal_names, as_signal_names(&PhaseDescription::walk), "", "The ports whose crosswalks have green"},
    {"for", a_green_time, &PhaseDescription::duration, required, "How long the green lasts"}};

void read_signal_phases(const KeyValue& value, SignalPlanDescription& plan) {
    if (value.is_empty())
        value.error("expected a list of phases, as in [{green: [BOTTOM_1, TOP_1], for: 25 s}, ...]");
    for (const YamlValue& item : value.at_most(most_signal_phases, "phases").items())
        signal_phase_keys.read(item, plan.phases.emplace_back(), value.reading);
}

void read_signal_greens(const KeyValue& value, SignalPlanDescription& plan) {
    for (const YamlValue& item : value.one_or_more())
        plan.greens.push_back(
            {item.quantity(Dimension::time, a_green_time.limits).value_or(a_green_time.limits.high), item.source()});
}

void read_signal_red(const KeyValue& value, SignalPlanDescription& plan) {
    plan.red = {
        value.is_word("none") ? 0 : value.quantity(Dimension::time, a_red_time.limits).value_or(a_red_time.limits.high),
        value.source()};
}

const KeyTable<SignalPlanDescription> signal_plan_keys{
    {"phases", list_of(section_of({&signal_phase_keys})), read_signal_phases, "",
     "On an area, the phases in their order"},
    {"green", any_of({a_green_time, list_of(a_green_time)}), read_signal_greens, "",
     "Without phases, how long the green lasts; a list has one time for each turn"},
    {"offset", a_time({0, 86400}), &SignalPlanDescription::offset, "",
     "The time of the drive at which the first green begins"},
    {"red_amber", a_time({0, 10}), &SignalPlanDescription::red_amber, "", "In place of the country's"},
    {"amber", an_amber_time, &SignalPlanDescription::amber, "", "In place of the country's"},
    {"all_red", a_time({0, 60}), &SignalPlanDescription::all_red, "", "In place of the country's"},
    {"junction", a_name, &SignalPlanDescription::junction, "", "On a map, a junction's id"},
    {"s", a_length(limits::s), &SignalPlanDescription::s, "", "On a course, where the lights stand"},
    {"facing", one_of({"with_s", "against_s", "both"}), &SignalPlanDescription::facing, "",
     "On a course, the traffic that they are for"},
    {"red", any_of({the_word_none, a_red_time}), read_signal_red, "20 s",
     "On a course, how long the red lasts; with none, only a rule stops the traffic"},
    {"walk", a_flag, &SignalPlanDescription::walk, "false", "On a course, a crosswalk that has green during the red"},
    {"name", a_name, &SignalPlanDescription::name, "", "On a course, what rules call these lights"}};

void read_signal_plans(const KeyValue& value, SignalsDescription& description) {
    for (const YamlValue& item : value.at_most(most_signal_plans, "signals in a node").one_or_more()) {
        SignalPlanDescription plan = signal_plan_keys.defaults();
        plan.source = plan.red.source = item.source();
        const YamlMap map = signal_plan_keys.read(item, plan, value.reading);
        for (const std::string& key : signal_plan_keys.names())
            if (map[key])
                plan.keys.push_back({key, map[key].key_source()});
        if (map && !map.has_stray_key())
            description.plans.push_back(std::move(plan));
    }
}

template <typename Part>
auto as_signal_time(std::optional<Parameter> Part::*time) {
    return [time](const KeyValue& value, SignalCommandDescription& description) {
        // After a fault it still counts as given, so that no second error follows.
        static_cast<Part&>(description).*time =
            value.reading.numbers.parameter(value, value.form.dimension, value.form.limits).value_or(Parameter());
    };
}

const KeyTable<SignalCommandDescription> signal_command_keys{
    {"node", a_name, &SignalCommandDescription::node, required, "The node that has the lights"},
    {"light", a_name, &SignalCommandDescription::light, "", "On a course, the name of the lights"},
    {"junction", a_name, &SignalCommandDescription::junction, "", "On a map, a junction's id"},
    {"approach", some_signal_names, as_signal_names(&SignalCommandDescription::approaches), "",
     "Ports, a map's roads, or all; else the driver's approach"},
    {"show", one_of({"red", "green", "amber", "flashing", "dark", "plan"}), &SignalCommand::show, "",
     "What the lights show"},
    {"amber_at", or_formula(a_time({0.5, 30})), as_signal_time(&SignalCommandDescription::amber_at), "",
     "The driver's time to the stop line at which their green turns amber"},
    {"for", or_formula(a_time({1, 86400})), as_signal_time(&SignalCommand::duration), "",
     "How long it is shown; after amber_at, how long the red lasts"},
    {"amber", or_formula(an_amber_time), as_signal_time(&SignalCommand::amber_time), "",
     "How long the amber lasts, in place of the plan's"},
    {"name", a_name, &SignalCommandDescription::name, "amber", "What events and triggers call the timed amber"},
    {"react_within", a_time({0.1, 60}), &SignalCommandDescription::react_within, "5 s",
     "How long a reaction to the timed amber is awaited"},
    {"stopped", a_name, &SignalCommandDescription::stopped, "",
     "A variable that becomes 1 if the driver stops for the timed amber, and 0 if they go"},
    {"ran_red", a_name, &SignalCommandDescription::ran_red, "",
     "A variable that becomes 1 if they then cross the line at red, else 0"}};

void check_signal_command(const YamlMap& map) {
    const auto refuse = [&](const char* key, std::string_view why) {
        if (map[key])
            map[key].key_error(fmt::format("{}: {}", key, why));
    };
    if (map["amber_at"]) {
        refuse("show", "give either 'show' or 'amber_at'");
        refuse("approach", "'amber_at' is always for the driver's approach");
        return;
    }
    if (map && !map["show"] && !map.has_stray_key())
        map.whole().error("needs 'show' or 'amber_at'");
    for (const char* key : {"name", "react_within", "stopped", "ran_red"})
        refuse(key, "this belongs to 'amber_at'");
    if (map["show"].is_word("plan"))
        for (const char* key : {"for", "amber", "approach"})
            refuse(key, "'show: plan' is for the whole junction, and lasts");
}

void read_signal_commands(const KeyValue& value, SignalActionDescription& action) {
    if (value.is_list() && value.is_empty())
        value.error("needs a node, and 'show' or 'amber_at'");
    for (const YamlValue& item : value.at_most(most_signal_plans, "settings in a rule").one_or_more()) {
        SignalCommandDescription& command = action.commands.emplace_back(signal_command_keys.defaults());
        command.name.source = item.source();
        check_signal_command(signal_command_keys.read(item, command, value.reading));
    }
}

ValueForm one_or_more_sections(const KeyList& table) {
    return any_of({section_of({&table}), list_of(section_of({&table}))});
}

} // namespace

const KeyTable<SignalsDescription> signal_keys{
    {"signals", one_or_more_sections(signal_plan_keys), read_signal_plans, "",
     "An area's plan, the lights along a course, or the timings of a map's junctions"}};

const KeyTable<SignalActionDescription> signal_action_keys{
    {"signal", one_or_more_sections(signal_command_keys), read_signal_commands, "",
     "Sets traffic lights, or times an amber to the driver's arrival"}};

} // namespace roadloom
