#include "scenario/compile/steps.hpp"
#include "scenario/model/inhabited.hpp"
#include "scenario/model/storyboard.hpp"

#include <set>

namespace roadloom {
namespace {

bool has_walked_pavement(const Node& node) {
    if (const Course* course = node.course())
        return std::ranges::count(course->lanes.strips, LaneType::pavement, &Strip::type) > 0 && is_inhabited(node, 0);
    for (std::size_t road = 0; node.map() != nullptr && road < node.map()->roads.size(); ++road)
        for (const LaneSection& section : node.map()->roads[road].sections)
            if (is_inhabited(node, road) && (std::ranges::any_of(section.lanes.left, is_footway) ||
                                             std::ranges::any_of(section.lanes.right, is_footway)))
                return true;
    return false;
}

void warn_of_idle_crossers(Compilation& state) {
    std::set<std::string> staged;
    for (const Rule& rule : state.network.rules)
        for (const ActorCommand& command : rule.commands)
            if (command.verb == ActorCommand::Verb::stage)
                staged.insert(command.actor);
    for (const Node& node : state.network.nodes)
        for (const NodeStory& story : node.stories)
            for (const ActorRole& role : story.storyboard->roles)
                if (role.waits_for_rule && role.marks_onset && !staged.contains(role.actor))
                    state.warning(story.storyboard->entities[role.entity].source,
                                  role.actor + " waits to be staged, but no rule stages it");
    for (const Node& node : state.network.nodes)
        for (const Actor& actor : node.crossers)
            if (actor.waits && !staged.contains(actor.name))
                state.warning(actor.source, actor.name + " will never cross, as no rule stages it: add one, or give "
                                                         "'at' without 'waits'");
}

} // namespace

void check_crowds(Compilation& state) {
    if (has_error(state.diagnostics))
        return;
    warn_of_idle_crossers(state);
    const std::vector<Node>& nodes = state.network.nodes;
    const auto asking = std::ranges::find_if(nodes, wants_pedestrians);
    if (asking != nodes.end() && std::ranges::none_of(nodes, [](const Node& node) {
            return wants_pedestrians(node) && has_walked_pavement(node);
        }))
        state.warning(asking->source, "pedestrians: nobody will walk here, nor on any other course: that takes a cross "
                                      "section with a pavement, such as street, and landscape: {type: inhabited}");
}

} // namespace roadloom
