#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr Range staircase_values{-1e12, 1e12};

std::vector<double> read_staircase_steps(const YamlValue& value, Dimension dimension) {
    if (value.is_empty())
        value.error("needs a size, or a list of sizes");
    std::vector<double> steps;
    for (const YamlValue& item : value.is_list() || value.is_empty() ? value.items() : std::vector{value}) {
        const std::optional<double> size = item.quantity(dimension, staircase_values);
        if (size && *size <= 0)
            item.error("a size must be greater than 0; 'harder' says which way the steps go");
        steps.push_back(size.value_or(1));
    }
    return steps;
}

} // namespace

void read_staircase(const YamlValue& entry, Scenario& scenario) {
    const std::string& name = entry.key();
    if (const auto fault = variable_name_fault(name))
        entry.key_error(fmt::format("a staircase cannot be called {}: {}", in_quotes(name), *fault));
    if (std::ranges::count(scenario.variables, name, &Variable::name) > 0)
        entry.key_error(fmt::format("a staircase is a variable itself; take {} out of 'variables'", in_quotes(name)));

    const YamlMap map = entry.map({"start", "step", "down", "up", "harder", "limits", "discard"});
    // Where the start is a speed or an angle, the other values need their units too.
    const Dimension dimension = dimension_of(map["start"]);
    Staircase staircase{.variable = scenario.variables.size(),
                        .steps = read_staircase_steps(map.required("step"), dimension)};
    staircase.down = static_cast<int>(map["down"].integer(1, 100).value_or(staircase.down));
    staircase.up = static_cast<int>(map["up"].integer(1, 100).value_or(staircase.up));
    staircase.harder = map["harder"].keyword({"lower", "higher"}).value_or(0) == 0 ? -1 : 1;
    staircase.limits = map["limits"].interval(dimension, staircase_values).value_or(staircase_values);
    staircase.discard = static_cast<int>(map["discard"].integer(0, 1000).value_or(std::ssize(staircase.steps) - 1));
    const std::optional<double> start = map.required("start").quantity(Dimension::any, staircase_values);
    if (start && !staircase.limits.contains(*start))
        map["start"].error("must lie within the staircase's limits");

    scenario.variables.push_back({name, start.value_or(1), dimension});
    for (const std::string_view readout : staircase_readouts)
        scenario.variables.push_back(readout == "threshold"
                                         ? Variable{name + ".threshold", start.value_or(1), dimension}
                                         : Variable{fmt::format("{}.{}", name, readout)});
    scenario.staircases.push_back(std::move(staircase));
}

} // namespace roadloom
