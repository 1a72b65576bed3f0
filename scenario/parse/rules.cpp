#include "base/text.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <limits>

namespace roadloom {
namespace {

void read_trigger(const YamlMap& map, RuleDescription& description) {
    YamlValue trigger;
    for (const auto& [key, kind] : {std::pair{"enter", Trigger::enter},
                                    {"leave", Trigger::leave},
                                    {"pass", Trigger::pass},
                                    {"after", Trigger::after}}) {
        if (map[key] && trigger) {
            map[key].key_error(
                fmt::format("a rule has one trigger, but this has '{}' and '{}'; start a second rule with a '-'",
                            trigger.key(), key));
        } else if (map[key]) {
            trigger = map[key];
            description.rule.trigger = kind;
        }
    }
    if (description.rule.trigger == Trigger::pass && trigger.is_text()) {
        trigger.error("expected a course and a place on it, as in {node: approach, s: 2000}");
    } else if (description.rule.trigger == Trigger::pass) {
        const YamlMap place = trigger.map({"node", "s", "road"});
        description.road = read_optional_name(place["road"]);
        description.node = read_name(place.required("node"));
        description.s = read_given(place.required("s"), Dimension::length, limits::s).value_or(Given<double>{});
    } else {
        description.node = read_name(trigger);
    }
    description.when = read_optional_name(map["when"]);
    if (!trigger && !map["when"] && !map.has_stray_key())
        map.whole().error("a rule needs a trigger: enter, leave, pass, after or when");
}

} // namespace

Variable read_variable(const YamlValue& entry) {
    if (const auto fault = variable_name_fault(entry.key()))
        entry.key_error(fmt::format("a variable cannot be called {}: {}", in_quotes(entry.key()), *fault));
    if (const auto truth = entry.as_flag())
        return {entry.key(), *truth ? 1.0 : 0.0};
    constexpr double largest = std::numeric_limits<double>::max();
    return {entry.key(), entry.quantity(Dimension::any, {-largest, largest}).value_or(0), dimension_of(entry)};
}

RuleDescription read_rule(const YamlValue& value) {
    const YamlMap map = value.map({"enter", "leave", "pass", "after", "when", "once", "set", "say", "mark", "weather",
                                   "traffic", "stage", "release", "answer", "stop"});
    RuleDescription description;
    read_trigger(map, description);
    Rule& rule = description.rule;
    rule.source = value.source();
    rule.once = map["once"].flag().value_or(false);
    rule.say = map["say"].text();
    rule.mark = map["mark"].text();
    if (map["weather"])
        rule.weather = read_weather(map["weather"], true);
    if (map["traffic"])
        rule.traffic = read_traffic_action(map["traffic"]);
    rule.stop = map["stop"].flag().value_or(false);
    for (const YamlValue& entry : map["set"].entries())
        description.set.push_back({{entry.key(), entry.key_source()}, read_name(entry)});
    for (const YamlValue& entry : map["answer"].entries())
        description.answers.push_back({{entry.key(), entry.key_source()}, read_name(entry)});
    for (const auto& [key, verb] :
         {std::pair{"stage", ActorCommand::Verb::stage}, {"release", ActorCommand::Verb::release}})
        if (map[key])
            description.commands.emplace_back(verb, read_name(map[key]));
    if ((!map["answer"] || map["answer"].is_empty()) && description.commands.empty() &&
        (!map["set"] || map["set"].is_empty()) && !map["say"] && !map["mark"] && !map["weather"] && !map["traffic"] &&
        !map["stop"] && !map.has_stray_key())
        map.whole().error("a rule needs an action: set, say, mark, weather, traffic, stage, release, answer or stop");
    return description;
}

} // namespace roadloom
