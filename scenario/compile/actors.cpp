// Actors, checked against the roads of their nodes.
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

void fit_to_course(const ActorDescription& description, Actor& actor, const Node& node, Compilation& state) {
    const Course& course = *node.course();
    if (!std::isnan(actor.settings.at) && course.length > 0 && actor.settings.at > course.length)
        state.error(description.at_source,
                    fmt::format("at: {:.10g} m lies past the end of '{}', which is {:.2f} m long", actor.settings.at,
                                node.name, course.length));
    const CrossSection& section = course.cross_section;
    const auto [fewer, more] = std::minmax({section.driving_lanes(Side::left), section.driving_lanes(Side::right)});
    const auto lacks = [&](std::string_view what) {
        state.error(actor.source, fmt::format("the actor '{}' needs {}, which the cross section '{}' does not have",
                                              actor.name, what, section.name));
    };
    if (actor.type == ActorType::cut_in && more == 1)
        lacks("two lanes in one direction");
    if (actor.type == ActorType::oncoming && more > 0 && fewer == 0)
        lacks("an oncoming lane");
}

void fit_to_area(const ActorDescription& description, Actor& actor, std::size_t node, Compilation& state) {
    const Area& area = *state.network.nodes[node].area();
    const NameTable& ports = state.port_names[node];
    const auto from = ports.resolve(*description.from, "from", state.diagnostics);
    const auto to = description.to ? ports.resolve(*description.to, "to", state.diagnostics) : std::nullopt;
    if (!from || (description.to && !to) || area.ports.empty())
        return;
    if (area.is_roundabout)
        return state.error(actor.source, fmt::format("the actor '{}' cannot cross a roundabout", actor.name));
    double least_turn = HUGE_VAL;
    std::size_t to_port = 0;
    for (const AreaRoute& route : area.routes) {
        const double turn = std::abs(area.turn_of(route));
        if (route.from_port == *from && route.to_port == to.value_or(route.to_port) && turn < least_turn) {
            least_turn = turn;
            to_port = route.to_port;
        }
    }
    for (const AreaRoute& route : area.routes) {
        if (route.from_port == *from)
            actor.entries.push_back({route.roads.front()});
        if (route.to_port == to_port)
            actor.exits.push_back({route.roads.back()});
    }
    if (state.network.nodes[node].ports[*from].alternatives.empty() && !has_error(state.diagnostics))
        state.warning(description.from->source, fmt::format("from: no road is connected to {}, so '{}' cannot come",
                                                            area.ports[*from].name, actor.name));
    if (std::isinf(least_turn))
        state.error(description.from->source, fmt::format("from: no lane leads from {} {}", area.ports[*from].name,
                                                          to ? "to " + description.to->value : "into the area"));
}

/// The level that is recorded would then not be the one that the driver met.
void warn_of_wide_staircases(const Actor& actor, Compilation& state) {
    for (const auto& [setting, parameter] : actor.formulas)
        for (const Staircase& staircase : state.network.staircases)
            if (const std::string& name = state.network.variables[staircase.variable].name;
                parameter.formula && parameter.formula->text == name &&
                (staircase.limits.low < parameter.limits.low || staircase.limits.high > parameter.limits.high))
                state.warning(
                    parameter.formula->source,
                    fmt::format(
                        "the staircase '{}' can leave {:g} to {:g}, which is all that '{}' can do; give it such limits",
                        name, parameter.limits.low, parameter.limits.high, actor.name));
}

} // namespace

void compile_actors(Compilation& state) {
    std::map<std::string, const Actor*> first_of_name;
    for (std::size_t index = 0; index < state.scenario.nodes.size(); ++index) {
        Node& node = state.network.nodes[index];
        for (const ActorDescription& description : state.scenario.nodes[index].actors) {
            Actor& actor =
                (is_on_foot(description.actor.type) ? node.crossers : node.actors).emplace_back(description.actor);
            if (!state.actors.find(actor.name))
                state.actors.add(actor.name);
            if (description.faulty)
                continue;
            if (const Actor& first = *first_of_name.try_emplace(actor.name, &description.actor).first->second;
                is_on_foot(first.type) != is_on_foot(actor.type))
                state.error(actor.source, fmt::format("a vehicle and one on foot cannot share the name '{}'; the other "
                                                      "is at line {}",
                                                      actor.name, first.source.line));
            warn_of_wide_staircases(actor, state);
            const bool crosses = actor.type == ActorType::crossing;
            if (crosses && node.area() != nullptr)
                fit_to_area(description, actor, index, state);
            else if (!crosses && node.course() != nullptr)
                fit_to_course(description, actor, node, state);
            else
                state.error(actor.source, fmt::format("the actor '{}' belongs {}, and '{}' is none", actor.name,
                                                      crosses ? "in an area" : "on a course", node.name));
        }
    }
    if (state.scenario.unread.nodes)
        state.actors.set_incomplete();
}

} // namespace roadloom
