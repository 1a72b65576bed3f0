// Actors, checked against the roads of their nodes.
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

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
            place_actor(description, actor, index, state);
        }
    }
    if (state.scenario.unread.nodes)
        state.actors.set_incomplete();
}

} // namespace roadloom
