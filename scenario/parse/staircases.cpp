#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr Range staircase_values{-1e12, 1e12};

// Where the start is a speed or an angle, the steps and the limits need their units too.
void read_step_sizes(const KeyValue& value, Staircase& staircase) {
    if (value.is_empty())
        return value.error("needs a size, or a list of sizes");
    for (const YamlValue& item : value.one_or_more()) {
        const std::optional<double> size = item.quantity(dimension_of(value.siblings["start"]), staircase_values);
        if (size && *size <= 0)
            item.error("a size must be greater than 0; 'harder' says which way the steps go");
        staircase.steps.push_back(size.value_or(1));
    }
}

void read_staircase_limits(const KeyValue& value, Staircase& staircase) {
    staircase.limits =
        value.interval(dimension_of(value.siblings["start"]), staircase_values).value_or(staircase_values);
}

void read_harder(const KeyValue& value, Staircase& staircase) {
    staircase.harder = value.as<int>().value_or(0) == 0 ? -1 : 1;
}

const ValueForm a_level = any_quantity(staircase_values);

} // namespace

const KeyTable<StaircaseDescription> staircase_keys{
    {"start", a_level, &StaircaseDescription::start, required, "The first level"},
    {"step", any_of({a_level, list_of(a_level)}), read_step_sizes, required,
     "Its size, or the next size after each reversal"},
    {"down", a_whole_number(1, 100), &Staircase::down, "2", "Successes in a row that make it harder"},
    {"up", a_whole_number(1, 100), &Staircase::up, "1", "Failures in a row that make it easier"},
    {"harder", one_of({"lower", "higher"}), read_harder, "lower", "Which levels are the harder ones"},
    {"limits", interval_of(a_level), read_staircase_limits, "", "The level stays within them"},
    {"discard", a_whole_number(0, 1000), &Staircase::discard, "",
     "The first reversals that the threshold leaves out. By default, those before the last size of step."}};

void read_staircase(const YamlValue& entry, Network& network, ScenarioReading& reading) {
    const std::string& name = entry.key();
    if (const auto fault = variable_name_fault(name))
        entry.key_error(fmt::format("a staircase cannot be called {}: {}", in_quotes(name), *fault));
    if (std::ranges::count(network.variables, name, &Variable::name) > 0)
        entry.key_error(fmt::format("a staircase is a variable itself; take {} out of 'variables'", in_quotes(name)));

    StaircaseDescription staircase = staircase_keys.defaults();
    staircase.variable = network.variables.size();
    staircase.limits = staircase_values;
    const YamlMap map = staircase_keys.read(entry, staircase, reading);
    if (!map["discard"])
        staircase.discard = static_cast<int>(staircase.steps.size()) - 1;
    if (staircase.start && !staircase.limits.contains(*staircase.start))
        map["start"].error("must lie within the staircase's limits");

    const Variable level{name, staircase.start.value_or(1), dimension_of(map["start"])};
    network.variables.push_back(level);
    for (const std::string_view readout : staircase_readouts) {
        network.variables.push_back(readout == "threshold" ? level : Variable{});
        network.variables.back().name = fmt::format("{}.{}", name, readout);
    }
    network.staircases.push_back(staircase);
}

} // namespace roadloom
