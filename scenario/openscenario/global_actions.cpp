// Actions that are no entity's own, and the variables that they change.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

double number_of_text(const std::string& text, StoryReading& reading) {
    return reading.texts.try_emplace(text, static_cast<double>(reading.texts.size())).first->second;
}

StoryVariable new_variable(const std::string& value, bool is_text, StoryReading& reading) {
    return {reading.add_variable(is_text ? number_of_text(value, reading) : number_in_text(value).value_or(0)),
            is_text};
}

VariableAction variable_action(const Tag& tag, StoryVariable variable, StoryReading& reading) {
    const Tag change = tag.choice({"SetAction", "ModifyAction"});
    if (change.name() == "SetAction")
        return {variable.index, VariableAction::Verb::set, value_for(variable, change, reading)};
    if (variable.is_text)
        change.fail("<ModifyAction> needs a number to change, and this is a text");
    const Tag rule = change["Rule"].choice({"AddValue", "MultiplyByValue"});
    return {variable.index, rule.name() == "AddValue" ? VariableAction::Verb::add : VariableAction::Verb::multiply,
            rule.number("value", allowed::any)};
}

void entity_action(const Tag& tag, StoryElement& element, StoryReading& reading) {
    const Tag inner = tag.choice({"AddEntityAction", "DeleteEntityAction"});
    element.actors = entities_named(tag, "entityRef", reading);
    if (inner.name() == "AddEntityAction")
        element.action = TeleportAction{read_position(inner["Position"], reading)};
    else
        element.action = VanishAction{};
}

} // namespace

void read_global_action(const Tag& action, StoryElement& element, StoryReading& reading) {
    const Tag tag = action.choice({"EnvironmentAction", "EntityAction", "InfrastructureAction", "SetMonitorAction",
                                   "ParameterAction", "TrafficAction", "VariableAction"});
    const std::string_view kind = tag.name();
    if (kind == "EntityAction") {
        entity_action(tag, element, reading);
    } else if (kind == "VariableAction") {
        element.action = variable_action(tag, variable_named(tag, reading), reading);
    } else if (kind == "ParameterAction") {
        element.action = variable_action(tag, parameter_as_variable(tag, reading), reading);
    } else if (kind == "InfrastructureAction") {
        element.action = read_signal_action(tag["TrafficSignalAction"], reading);
    } else if (kind == "EnvironmentAction") {
        if (const auto change = read_environment(tag, reading))
            element.action = reading.add_request({.weather = change, .source = tag.source()});
    } else if (kind == "TrafficAction" && !tag.child("TrafficStopAction")) {
        tag.fail("<TrafficAction> is not supported; make the file a node, and give that the key 'traffic'");
    } else {
        tag.omit();
    }
}

void read_variables(const Tag& root, StoryReading& reading) {
    for (const Tag& declaration : root.child("VariableDeclarations").children("VariableDeclaration")) {
        const std::string name = plain_name(declaration.raw("name"));
        const std::string value = declaration.text("value");
        const std::string type = lower_case(declaration.text("variableType"));
        check_type(declaration, "variableType", value);
        if (!reading.variables.emplace(name, new_variable(value, type == "string" || type == "datetime", reading))
                 .second)
            declaration.fail(fmt::format("the variable {} is declared twice", in_quotes(name)));
    }
}

StoryVariable variable_named(const Tag& tag, const StoryReading& reading) {
    const std::string written = plain_name(tag.raw("variableRef"));
    const std::string name = reading.variables.contains(written) ? written : tag.text("variableRef");
    if (const auto found = reading.variables.find(name); found != reading.variables.end())
        return found->second;
    std::vector<std::string> names;
    names.reserve(reading.variables.size());
    for (const auto& [each, variable] : reading.variables)
        names.push_back(each);
    tag.fail(fmt::format("no variable {} is declared{}", in_quotes(name), spelling_hint(name, names)));
}

StoryVariable parameter_as_variable(const Tag& tag, StoryReading& reading) {
    const std::string name = plain_name(tag.raw("parameterRef"));
    if (tag.scope().owner_of(name) == nullptr)
        tag.fail(fmt::format("no parameter {} is declared", in_quotes(name)));
    const std::pair key(tag.scope().owner_of(name), name);
    if (const auto known = reading.parameters.find(key); known != reading.parameters.end())
        return known->second.first;
    const std::string& value = tag.scope().value_of(name);
    const StoryVariable variable = new_variable(value, !number_in_text(value), reading);
    reading.parameters.emplace(key, std::pair(variable, tag));
    return variable;
}

double value_for(StoryVariable variable, const Tag& tag, StoryReading& reading) {
    if (!variable.is_text)
        return tag.number("value", allowed::any);
    if (tag.has("rule") && tag.relation() != Threshold::Relation::equal &&
        tag.relation() != Threshold::Relation::unequal)
        tag.fail("a text can only be tested with 'equalTo' or 'notEqualTo'");
    return number_of_text(tag.text("value"), reading);
}

} // namespace roadloom::openscenario
