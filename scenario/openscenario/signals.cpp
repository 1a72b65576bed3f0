// Traffic lights: their states, and controllers that run phases.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

using Show = SignalCommand::Show;

/// Null for a signal that is no light for vehicles.
const MapSignal* light_named(const Tag& tag, const char* attribute, const Map& map) {
    const std::string id = tag.text(attribute);
    for (const RoadFacts& facts : map.facts)
        if (const auto found = std::ranges::find(facts.signals, id, &MapSignal::id); found != facts.signals.end())
            return found->is_traffic_light() ? &*found : nullptr;
    tag.fail(fmt::format("the map has no signal {}", in_quotes(id)));
}

/// The standard leaves states open. Files have a colour, or each lamp's state from the top, as in "off;off;on".
std::optional<std::string> aspect_of(const Tag& tag) {
    const std::map<std::string_view, std::string_view> aspects{{"red", "red"},
                                                               {"stop", "red"},
                                                               {"on;off;off", "red"},
                                                               {"on;off", "red"},
                                                               {"green", "green"},
                                                               {"go", "green"},
                                                               {"off;off;on", "green"},
                                                               {"off;on", "green"},
                                                               {"yellow", "amber"},
                                                               {"amber", "amber"},
                                                               {"attention", "amber"},
                                                               {"off;on;off", "amber"},
                                                               {"redyellow", "red_amber"},
                                                               {"red_amber", "red_amber"},
                                                               {"on;on;off", "red_amber"},
                                                               {"off", "off"},
                                                               {"off;off;off", "off"},
                                                               {"off;off", "off"},
                                                               {"flashing", "flashing"},
                                                               {"off;flashing;off", "flashing"}};
    const std::string state =
        replaced(replaced(replaced(lower_case(tag.text("state")), " ", ""), "true", "on"), "false", "off");
    const auto found = aspects.find(state);
    return found != aspects.end() ? std::optional(std::string(found->second)) : std::nullopt;
}

void add_command(const Tag& tag, const MapSignal* light, Rule& rule, const StoryReading& reading) {
    const std::optional<std::string> aspect = aspect_of(tag);
    if (light == nullptr)
        return tag.omit("the state of a signal that is no light for vehicles");
    if (!aspect)
        return tag.omit(fmt::format("the signal state {}", in_quotes(tag.text("state"))));
    const Show show = *aspect == "green"      ? Show::green
                      : *aspect == "amber"    ? Show::amber
                      : *aspect == "off"      ? Show::dark
                      : *aspect == "flashing" ? Show::flashing
                                              : Show::red;
    if (std::ranges::none_of(rule.signals, [&](const SignalCommand& other) { return other.groups[0] == light->group; }))
        rule.signals.push_back({reading.node, light->group, {light->group}, show});
}

/// A phase's one state goes to the lights of the map's controller that has the same id or name.
Rule phase_rule(const Tag& phase, const std::string& controller, const StoryReading& reading) {
    Rule rule{.source = phase.source()};
    for (const Tag& state : phase.children("TrafficSignalState"))
        add_command(state, light_named(state, "trafficSignalId", reading.map), rule, reading);
    for (const Tag& state : phase.children("TrafficSignalGroupState"))
        for (const RoadFacts& facts : reading.map.facts)
            for (const MapSignal& signal : facts.signals)
                if (signal.is_traffic_light() && signal.controller &&
                    (reading.map.controllers[*signal.controller].id == controller ||
                     reading.map.controllers[*signal.controller].name == controller))
                    add_command(state, &signal, rule, reading);
    return rule;
}

VariableTest is_in_phase(std::size_t variable, std::size_t phase) {
    return {variable, {Threshold::Relation::equal, constant(static_cast<double>(phase))}};
}

/// s from the start until its first phase: its own delay, and those of the controllers that it refers to.
double delay_of(const Tag& controller, const std::vector<Tag>& all) {
    double delay = 0;
    const Tag* each = &controller;
    for (std::size_t count = 0; count <= all.size(); ++count) {
        delay += each->number_or("delay", 0, allowed::duration);
        const std::string reference = each->text_or("reference");
        const auto next = std::ranges::find(all, reference, [](const Tag& other) { return other.text("name"); });
        if (next == all.end() || &*next == each)
            return delay;
        each = &*next;
    }
    controller.fail("the signal controllers refer to each other in a circle");
}

/// The phase is a variable. Each has an element that shows it, and one that moves on when it has lasted.
void add_phases(const Tag& controller, double delay, std::size_t parent, StoryReading& reading) {
    const std::string name = controller.text("name");
    const std::vector<Tag> phases = controller.children("Phase");
    PhasedSignals& signals = reading.signal_controllers[name] = {reading.add_variable(-1)};
    const auto add = [&](Action action, std::vector<Condition> conditions) {
        reading.add({.action = std::move(action),
                     .start = ConditionGroups{std::move(conditions)},
                     .most_runs = SIZE_MAX,
                     .source = controller.source()},
                    parent);
    };
    const auto go_to = [&](std::size_t phase) {
        return VariableAction{signals.variable, VariableAction::Verb::set, static_cast<double>(phase)};
    };
    // An edge needs a step before it.
    add(go_to(0), {{TimeTest{{Threshold::Relation::more, constant(delay)}}},
                   {VariableTest{signals.variable, {Threshold::Relation::less, constant(0)}}}});
    for (std::size_t index = 0; index < phases.size(); ++index) {
        const VariableTest is_on = is_in_phase(signals.variable, index);
        const Parameter duration =
            constant(std::min(phases[index].number("duration", allowed::limit), allowed::duration.high));
        signals.phases.push_back(phases[index].text("name"));
        add(reading.add_request(phase_rule(phases[index], name, reading)), {{is_on, Condition::Edge::rising}});
        add(go_to((index + 1) % phases.size()), {{is_on}, {is_on, Condition::Edge::rising, duration}});
    }
}

} // namespace

void read_signal_controllers(const Tag& signals, std::size_t parent, StoryReading& reading) {
    constexpr std::size_t most_controllers = 200;
    const std::vector<Tag> controllers = signals.children("TrafficSignalController");
    if (controllers.size() > most_controllers)
        signals.fail(fmt::format("a scenario may have {} signal controllers at most", most_controllers));
    for (const Tag& controller : controllers)
        add_phases(controller, delay_of(controller, controllers), parent, reading);
}

std::optional<Action> read_signal_action(const Tag& action, StoryReading& reading) {
    const Tag tag = action.choice({"TrafficSignalControllerAction", "TrafficSignalStateAction"});
    if (tag.name() == "TrafficSignalControllerAction") {
        const VariableTest phase = read_phase_test(tag, reading);
        return VariableAction{phase.variable, VariableAction::Verb::set, phase.threshold.value.value};
    }
    Rule rule{.source = tag.source()};
    add_command(tag, light_named(tag, "name", reading.map), rule, reading);
    return rule.signals.empty() ? std::nullopt : std::optional<Action>(reading.add_request(std::move(rule)));
}

SignalTest read_signal_test(const Tag& condition, const StoryReading& reading) {
    const MapSignal* light = light_named(condition, "name", reading.map);
    const std::optional<std::string> aspect = aspect_of(condition);
    if (light == nullptr)
        condition.fail(fmt::format("the signal {} is no light for vehicles", in_quotes(condition.text("name"))));
    if (!aspect || *aspect == "flashing")
        condition.fail(fmt::format("the signal state {} cannot be tested; write red, yellow, green or off, or each "
                                   "lamp's as in 'off;off;on'",
                                   in_quotes(condition.text("state"))));
    return {light->group, *aspect};
}

VariableTest read_phase_test(const Tag& tag, const StoryReading& reading) {
    const std::string name = tag.text("trafficSignalControllerRef");
    const auto controller = reading.signal_controllers.find(name);
    if (controller == reading.signal_controllers.end())
        tag.fail(fmt::format("<TrafficSignals> has no controller {}", in_quotes(name)));
    const auto& [variable, phases] = controller->second;
    const auto phase = std::ranges::find(phases, tag.text("phase"));
    if (phase == phases.end())
        tag.fail(fmt::format("the controller {} has no phase {}{}", in_quotes(name), in_quotes(tag.text("phase")),
                             spelling_hint(tag.text("phase"), phases)));
    return is_in_phase(variable, static_cast<std::size_t>(phase - phases.begin()));
}

} // namespace roadloom::openscenario
