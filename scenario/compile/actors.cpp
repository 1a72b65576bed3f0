// Actors, checked against the roads of their nodes.
#include "scenario/compile/steps.hpp"
#include "scenario/parse/story_draft.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double clear_of_parked = 15; // m around one that stands by the road

/// The level that is recorded would then not be the one that the driver met.
void warn_of_wide_staircase(const std::string& actor, const Parameter& parameter, Compilation& state) {
    for (const Staircase& staircase : state.network.staircases)
        if (const std::string& name = state.network.variables[staircase.variable].name;
            parameter.formula && parameter.formula->text == name &&
            (staircase.limits.low < parameter.limits.low || staircase.limits.high > parameter.limits.high))
            state.warning(
                parameter.formula->source,
                fmt::format(
                    "the staircase '{}' can leave {:g} to {:g}, which is all that '{}' can do; give it such limits",
                    name, parameter.limits.low, parameter.limits.high, actor));
}

void check_site(const SiteDescription& site, const Road& road, Compilation& state) {
    const SitePlace& place = site.place;
    const double s = place.s.value + place.beyond.value + place.in_row * place.apart.value;
    const std::string& name = site.where.actor.name;
    if (place.s.value > road.length())
        return;
    if (!Range{0, road.length()}.contains(s))
        return state.warning(site.where.at_source,
                             fmt::format("at: for a driver who goes along s, '{}' needs s = {:g} m, but its road is "
                                         "{:.2f} m long; it is then left out",
                                         name, s, road.length()));
    const auto has_driving_lane = [&](Side side) {
        return std::ranges::count(road.section_at(s).lanes[side], LaneType::driving, &Lane::type) > 0;
    };
    if (place.lane == SitePlace::Lane::numbered && !road.lane(s, place.number))
        state.error(site.lane_source, fmt::format("lane: there is no lane {} at s = {:g} m", place.number, s));
    if (place.lane == SitePlace::Lane::oncoming && !(has_driving_lane(Side::left) && has_driving_lane(Side::right)))
        state.error(site.lane_source, fmt::format("lane: there is no oncoming lane at s = {:g} m", s));
}

void add_story(const StoryDraft& draft, std::size_t index, Compilation& state) {
    Node& node = state.network.nodes[index];
    Storyboard board = draft.board;
    Course* course = std::get_if<Course>(&node.shape);
    const bool has_road =
        course != nullptr && course->length > 0 && !draft.sites.empty() && !has_error(state.diagnostics);
    const Road own = has_road ? course_road(*course, course_line(*course, Key())) : Road();
    for (const SiteDescription& site : draft.sites) {
        Actor found = site.where.actor;
        if (!site.where.faulty)
            place_actor(site.where, found, index, state);
        board.site_roads.push_back(found.road);
        if (has_error(state.diagnostics))
            continue;
        check_site(site, course != nullptr ? own : node.model().roads[found.road], state);
        const double reach = std::abs(site.place.beyond.value + site.place.in_row * site.place.apart.value);
        if (const double s = site.place.s.value; course != nullptr && site.place.lane >= SitePlace::Lane::shoulder)
            course->lanes.no_parking.push_back(Range{s, s}.widened(reach + clear_of_parked));
    }
    for (const ActorRole& role : board.roles)
        for (const auto& [key, parameter] : role.formulas)
            warn_of_wide_staircase(role.actor, parameter, state);
    node.stories.push_back({std::make_shared<const Storyboard>(std::move(board))});
}

} // namespace

void compile_actors(Compilation& state) {
    const std::size_t known = state.diagnostics.size();
    std::map<std::string, const Actor*> first_of_name;
    for (std::size_t index = 0; index < state.scenario.nodes.size(); ++index) {
        Node& node = state.network.nodes[index];
        const NodeDescription& described = state.scenario.nodes[index];
        for (const Name& name : described.actor_names)
            if (!state.actors.find(name.value))
                state.actors.add(name.value);
        for (const ActorDescription& description : described.actors) {
            Actor& actor =
                (is_on_foot(description.actor.type) ? node.crossers : node.actors).emplace_back(description.actor);
            if (description.faulty)
                continue;
            if (const Actor& first = *first_of_name.try_emplace(actor.name, &description.actor).first->second;
                is_on_foot(first.type) != is_on_foot(actor.type))
                state.error(actor.source, fmt::format("a vehicle and one on foot cannot share the name '{}'; the other "
                                                      "is at line {}",
                                                      actor.name, first.source.line));
            for (const auto& [setting, parameter] : actor.formulas)
                warn_of_wide_staircase(actor.name, parameter, state);
            place_actor(description, actor, index, state);
        }
        if (described.story)
            add_story(*described.story, index, state);
    }
    drop_repeats(state.diagnostics, known);
    if (state.scenario.unread.nodes)
        state.actors.set_incomplete();
}

} // namespace roadloom
