// The storyboards of the nodes that are OpenSCENARIO files.
#include "scenario/parse/openscenario.hpp"
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

template <typename Kind>
const Kind* initial_action(const Storyboard& storyboard, EntityIndex entity) {
    for (const std::size_t child : storyboard.elements[storyboard.init.value_or(0)].children)
        if (const StoryElement& element = storyboard.elements[child];
            element.action && std::holds_alternative<Kind>(*element.action) && element.actors == std::vector{entity})
            return &std::get<Kind>(*element.action);
    return nullptr;
}

/// One that this place goes by. Null where it stands by itself.
const Place* base_of(const Place& place, const Storyboard& storyboard) {
    if (const auto* relative = std::get_if<RelativePlace>(&place.where)) {
        const auto* teleport = initial_action<TeleportAction>(storyboard, relative->of);
        return teleport != nullptr ? &teleport->place : nullptr;
    }
    if (const auto* on_route = std::get_if<RoutePlace>(&place.where))
        return &on_route->route->waypoints.front();
    const auto* along = std::get_if<TrajectoryPlace>(&place.where);
    if (along == nullptr)
        return nullptr;
    if (!along->trajectory->vertices.empty())
        return &along->trajectory->vertices.front().place;
    const std::optional<Place>& first = along->trajectory->clothoids.front().start;
    return first ? &*first : nullptr;
}

/// Near enough for the layout and for previews. A drive puts the car on the very spot.
void start_near_driver(const Storyboard& storyboard, const Map& map, Start& start) {
    constexpr int most_bases = 100; // entities may be placed by each other
    if (!storyboard.driver)
        return;
    if (const auto* speed = initial_action<SpeedAction>(storyboard, *storyboard.driver);
        speed != nullptr && !speed->target.of && speed->transition.curve == Transition::Curve::step)
        start.speed = std::max(0.0, speed->target.value.value);
    const Place* place = &initial_action<TeleportAction>(storyboard, *storyboard.driver)->place;
    for (int count = 0; count < most_bases && base_of(*place, storyboard) != nullptr; ++count)
        place = base_of(*place, storyboard);
    if (const auto* track = std::get_if<TrackPlace>(&place->where)) {
        const auto slice = map.roads[track->road].lane_at(track->s.value, track->t.value);
        start = {start.node, track->s.value, track->lane.value_or(slice ? slice->lane->id : 0), start.speed,
                 track->road};
    } else if (const auto* world = std::get_if<WorldPlace>(&place->where)) {
        if (const auto found = map.locator.locate(map.roads, {world->x.value, world->y.value}, {}))
            start = {start.node, found->s, found->lane.lane->id, start.speed, found->road};
    }
}

void add_afterwards(Storyboard& storyboard) {
    const Parameter moving{0.5}; // m/s
    StoryElement all;
    for (EntityIndex entity = 0; entity < storyboard.entities.size(); ++entity) {
        if (entity == storyboard.driver || storyboard.entities[entity].kind >= EntityKind::bicycle)
            continue;
        const Condition moves{EntityTest{.entities = {entity}, .threshold = {Threshold::Relation::more, moving}}};
        all.children.push_back(storyboard.elements.size());
        storyboard.elements.push_back(
            {.action = AmbientAction{}, .actors = {entity}, .start = ConditionGroups{{moves}}});
    }
    all.start = ConditionGroups{{{ElementTest{storyboard.story.value_or(0)}}}};
    storyboard.afterwards = storyboard.elements.size();
    storyboard.elements.push_back(std::move(all));
}

/// Rules know the one whose onset it is by name.
void name_actors(const Storyboard& storyboard, Compilation& state) {
    for (const StoryElement& element : storyboard.elements)
        if (element.action && std::holds_alternative<OnsetAction>(*element.action))
            if (const std::string& name = storyboard.entities[element.actors.front()].name; !state.actors.find(name))
                state.actors.add(name);
}

void check_other_cells(const OpenScenarioDescription& story, const Map& map, Compilation& state) {
    for (const auto& [number, values] : story.other_cells) {
        try {
            story.file->storyboard(values, map, story.options);
        } catch (const InputError& error) {
            const Diagnostic& fault = error.diagnostics().front();
            return state.warning(fault.source, fmt::format("cell {} cannot be driven: {}", number, fault.message));
        }
    }
}

void add_storyboards(const OpenScenarioDescription& story, std::size_t index, Compilation& state) {
    Node& node = state.network.nodes[index];
    openscenario::StoryOptions options = story.options;
    options.node = index;
    for (const OpenScenarioCell& cell : story.cells) {
        const auto storyboard = std::make_shared<Storyboard>(story.file->storyboard(cell.values, *node.map(), options));
        storyboard->ends_drive = state.network.is_bare_map;
        if (!storyboard->driver && !storyboard->ends_drive)
            return state.error(story.path.source, "file: its <Init> places no vehicle that could be the driver's");
        if (!storyboard->ends_drive)
            add_afterwards(*storyboard);
        if (index == state.network.start.node && &cell == &story.cells.front())
            start_near_driver(*storyboard, *node.map(), state.network.start);
        name_actors(*storyboard, state);
        node.stories.push_back({storyboard, cell.only_if});
    }
    check_other_cells(story, *node.map(), state);
}

} // namespace

void compile_openscenario(Compilation& state) {
    for (std::size_t index = 0; index < state.scenario.nodes.size(); ++index) {
        const auto* shape = std::get_if<MapDescription>(&state.scenario.nodes[index].shape);
        if (shape == nullptr || !shape->openscenario)
            continue;
        const OpenScenarioDescription& story = *shape->openscenario;
        try {
            if (story.file && shape->map) {
                add_storyboards(story, index, state);
                std::ranges::copy(story.file->warnings(), std::back_inserter(state.diagnostics));
            }
        } catch (const InputError& error) {
            std::ranges::copy(error.diagnostics(), std::back_inserter(state.diagnostics));
        }
        if (state.network.nodes[index].stories.size() < std::max<std::size_t>(1, story.cells.size()))
            state.actors.set_incomplete();
    }
}

} // namespace roadloom
