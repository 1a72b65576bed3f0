// Which entity is the participant's car.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

/// By entity: whether a teleport or a trajectory puts it somewhere, of those that have been read.
std::vector<bool> placed_entities(const Storyboard& storyboard) {
    std::vector<bool> is_placed(storyboard.entities.size());
    for (const StoryElement& element : storyboard.elements)
        if (element.action && (std::holds_alternative<TeleportAction>(*element.action) ||
                               std::holds_alternative<TrajectoryAction>(*element.action)))
            for (const EntityIndex actor : element.actors)
                is_placed[actor] = true;
    return is_placed;
}

/// The higher, the likelier.
int likelihood(EntityIndex entity, const StoryReading& reading) {
    constexpr std::array<std::string_view, 7> usual{"ego", "vut", "hero", "sut", "host", "subject", "player"};
    const Entity& own = reading.storyboard.entities[entity];
    const std::string name = lower_case(own.name);
    if (std::ranges::count(usual, name) > 0)
        return 5;
    if (std::ranges::any_of(usual, [&](std::string_view word) { return name.starts_with(word); }) ||
        name.ends_with("ego"))
        return 4;
    return reading.controllers[entity] ? 3 : own.kind < EntityKind::motorcycle ? 2 : 1;
}

} // namespace

void choose_driver(const Given<std::string>& name, StoryReading& reading) {
    Storyboard& storyboard = reading.storyboard;
    const std::vector<bool> is_placed = placed_entities(storyboard);
    std::vector<std::string> names;
    for (EntityIndex entity = 0; entity < storyboard.entities.size(); ++entity) {
        if (!is_placed[entity] || reading.object_types[entity] != "vehicle")
            continue;
        names.push_back(storyboard.entities[entity].name);
        if (name.value.empty()
                ? !storyboard.driver || likelihood(entity, reading) > likelihood(*storyboard.driver, reading)
                : names.back() == name.value)
            storyboard.driver = entity;
    }
    if (!name.value.empty() && !storyboard.driver)
        throw InputError(fmt::format("driver: <Init> places no vehicle {}{}", in_quotes(name.value),
                                     spelling_hint(name.value, names)),
                         name.source);
    for (EntityIndex entity = 0; entity < storyboard.entities.size(); ++entity)
        if (const std::optional<Tag>& controller = reading.controllers[entity];
            controller && entity != storyboard.driver)
            controller->omit("the controller of an entity that is not the driver's");
}

void omit_unplaced(const Tag& entities, const StoryReading& reading) {
    const Storyboard& storyboard = reading.storyboard;
    const std::vector<bool> is_placed = placed_entities(storyboard);
    for (EntityIndex entity = 0; const Tag& object : entities.children("ScenarioObject"))
        if (!is_placed[entity++])
            object.omit("an entity that no action places");
}

} // namespace roadloom::openscenario
