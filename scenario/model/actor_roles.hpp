// Questions about the actors of a node, whether they enter through the traffic or stand at a place.
#pragma once

#include "scenario/model/clamps.hpp"

namespace roadloom {

struct ActorRole;

/// Of one of the node's `actors` or `crossers`. Null in a network that was not read from a scenario.
const ActorRole* role_of(const Node& node, const Actor& actor);
/// Whether its `only_if` holds, or it has none.
bool takes_part(const Node& node, const Actor& actor, Evaluator& evaluator, const OperandValues& values);
/// Of those that have an event, in the file's order, and each once.
std::vector<std::string> staged_actor_names(const Node& node);
/// Of the places and actions of the actors with that name, with these values of the variables.
std::vector<Clamp> role_clamps_of(const Node& node, const std::string& actor, Evaluator& evaluator,
                                  const OperandValues& values);

} // namespace roadloom
