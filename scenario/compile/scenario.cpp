#include "base/assert.hpp"
#include "scenario/compile/steps.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double s_slack = 0.01; ///< m; messages round lengths to this

} // namespace

double checked_s(const Given<double>& s, double length, std::string_view road, Compilation& state) {
    if (length > 0 && s.value > length + s_slack)
        state.error(s.source,
                    fmt::format("s: {:.10g} m lies past the end of {}, which is {:.2f} m long", s.value, road, length));
    return std::min(s.value, length);
}

std::optional<std::size_t> named_road(const Node& node, const Name& road, Compilation& state) {
    if (!std::holds_alternative<MapNode>(node.shape))
        state.error(road.source, fmt::format("road: only a map has roads to name, and '{}' is none", node.name));
    if (node.map() == nullptr || road.value.empty())
        return std::nullopt;
    if (const auto found = node.map()->find_road(road.value))
        return found;
    NameTable ids("road");
    for (const Road& each : node.map()->roads)
        ids.add(each.id);
    return ids.resolve(road, "road", state.diagnostics);
}

void warn_past_end(const Given<double>& s, double length, std::string_view key, Compilation& state) {
    if (length > 0 && s.value > length + s_slack)
        state.warning(s.source, fmt::format("{}: s = {:.10g} m lies past the end of the course, which is {:.2f} m long",
                                            key, s.value, length));
}

std::optional<Expression> compile_formula(const std::optional<Name>& text, std::string_view key, Compilation& state) {
    if (!text || (text->value.empty() && has_error(state.diagnostics)))
        return std::nullopt;
    if (++state.expressions > limits::most_expressions)
        throw InputError(
            fmt::format("the rules and connections may have {} expressions in all", limits::most_expressions),
            text->source);
    return compile_expression(*text, key, state.names, state.diagnostics);
}

std::optional<Network> compile_scenario(const Scenario& scenario, ScenarioFiles& files,
                                        std::vector<Diagnostic>& diagnostics) {
    Compilation state{scenario, files, diagnostics};
    state.network = scenario.network;
    for (const NodeDescription& node : scenario.nodes) {
        if (state.names.nodes.find(node.name.value))
            state.error(node.name.source,
                        fmt::format("the name '{}' is taken by the node at line {}", node.name.value,
                                    scenario.nodes[*state.names.nodes.find(node.name.value)].name.source.line));
        state.names.nodes.add(node.name.value);
    }
    for (const Variable& variable : scenario.network.variables)
        state.names.variables.add(variable.name);
    state.names.levels = scenario.network.design.level_words();
    if (scenario.unread.nodes)
        state.names.nodes.set_incomplete();
    if (scenario.unread.variables)
        state.names.variables.set_incomplete();

    compile_country(state);
    compile_nodes(state);
    ROADLOOM_ASSERT(state.network.nodes.size() == scenario.nodes.size() &&
                    state.port_names.size() == scenario.nodes.size());
    compile_groups(state);
    compile_connections(state);
    fit_automatic_paths(state);
    close_loops(state);
    check_groups(state);
    furnish_nodes(state);
    check_fits(state);
    check_slopes(state);
    check_short_rows(state);
    compile_start(state);
    compile_actors(state);
    compile_openscenario(state);
    settle_road_conflicts(state);
    compile_rules(state);
    compile_protocol(state);
    compile_design(state);
    check_crowds(state);
    return has_error(diagnostics) ? std::nullopt : std::optional(std::move(state.network));
}

} // namespace roadloom
