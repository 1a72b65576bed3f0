#include "scenario/model/actor_roles.hpp"

#include "scenario/model/storyboard.hpp"

namespace roadloom {

const ActorRole* role_of(const Node& node, const Actor& actor) {
    for (const NodeStory& story : node.stories)
        for (const ActorRole& role : story.storyboard->roles) {
            const bool is_on_foot = walks(story.storyboard->entities[role.entity].kind);
            if (role.entrance && &(is_on_foot ? node.crossers : node.actors).at(*role.entrance) == &actor)
                return &role;
        }
    return nullptr;
}

bool takes_part(const Node& node, const Actor& actor, Evaluator& evaluator, const OperandValues& values) {
    const ActorRole* role = role_of(node, actor);
    return role == nullptr || !role->only_if || evaluator.holds(*role->only_if, values);
}

std::vector<std::string> staged_actor_names(const Node& node) {
    std::vector<std::string> names;
    const auto add = [&](const std::string& name) {
        if (std::ranges::count(names, name) == 0)
            names.push_back(name);
    };
    for (const NodeStory& story : node.stories) {
        const Storyboard& board = *story.storyboard;
        for (const ActorRole& role : board.roles)
            if (role.entrance || role.marks_onset)
                add(role.actor);
        if (!board.init)
            continue;
        for (const StoryElement& element : board.elements)
            if (element.action && std::holds_alternative<OnsetAction>(*element.action) && !element.actors.empty())
                add(board.entities[element.actors.front()].name);
    }
    return names;
}

std::vector<Clamp> role_clamps_of(const Node& node, const std::string& actor, Evaluator& evaluator,
                                  const OperandValues& values) {
    std::vector<Clamp> clamps;
    for (const NodeStory& story : node.stories)
        for (const ActorRole& role : story.storyboard->roles) {
            if (role.actor != actor || (role.only_if && !evaluator.holds(*role.only_if, values)))
                continue;
            for (const auto& [key, parameter] : role.formulas) {
                const double asked = evaluator.value(*parameter.formula, values);
                if (!parameter.limits.contains(asked) && std::ranges::count(clamps, key, &Clamp::key) == 0)
                    clamps.push_back({key, parameter.formula->text, asked, parameter.read(evaluator, values)});
            }
        }
    return clamps;
}

} // namespace roadloom
