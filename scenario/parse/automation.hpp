// The section `automation`, and the actions of rules that go with it.
#pragma once

#include "scenario/parse/keys.hpp"

namespace roadloom {

extern const KeyTable<AutomationSettings> automation_keys;
extern const KeyTable<AutomationSettings> mode_keys;
extern const KeyTable<RuleDescription> automation_action_keys;

inline ValueForm mode_form() {
    return one_of({"off", "cruise", "centring", "assisted", "full"});
}

/// Formulas need them before the section is read.
void add_automation_readouts(const YamlValue& section, Network& network);
void read_automation(const KeyValue& value, Network& network);

} // namespace roadloom
