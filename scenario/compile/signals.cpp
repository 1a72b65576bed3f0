// The lights of areas, courses and maps.
#include "base/text.hpp"
#include "scenario/compile/signal_phases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr double line_from_light_site = 4; // m from the middle to each line, where lights face both ways
constexpr double light_site_spacing = 30;  // m; with less, a truck that waits at one line stands over another
constexpr double usual_course_green = 30;  // s

/// False after an error about a key that is for another kind of node.
bool has_only_keys(const SignalPlanDescription& plan, Words own, std::string_view kind, Compilation& state) {
    own.insert(own.end(), {"green", "offset", "red_amber", "amber", "all_red"});
    const auto stray =
        std::ranges::find_if(plan.keys, [&](const Name& key) { return std::ranges::count(own, key.value) == 0; });
    if (stray != plan.keys.end())
        state.error(stray->source,
                    fmt::format("{}: the signals of {} have only {}", stray->value, kind, fmt::join(own, ", ")));
    return stray == plan.keys.end();
}

/// Gives the groups of one plan, which take turns, their own times.
void time_turns(const SignalPlanDescription& plan, std::optional<std::size_t> number, std::vector<SignalGroup>& groups,
                Compilation& state) {
    const auto turns = static_cast<std::size_t>(std::ranges::find(groups, number, &SignalGroup::plan)->turns);
    if (plan.greens.size() > 1 && plan.greens.size() != turns)
        return state.error(plan.greens.front().source,
                           fmt::format("green: these lights have {0} turns, so give one time or {0}", turns));
    const auto [red_amber, amber, all_red] = sequence_of(plan, state);
    const SignalSequence& usual = state.network.country->signals;
    SignalTimes times{0, {}, red_amber, amber, all_red, plan.offset};
    std::vector<Range> greens;
    for (std::size_t turn = 0; turn < turns; ++turn) {
        const double green = plan.greens.empty() ? signal_turn_time - usual.red_amber - usual.amber - usual.all_red
                                                 : plan.greens[turn % plan.greens.size()].value;
        greens.push_back({times.cycle, times.cycle + green});
        times.cycle += green + amber + all_red + red_amber;
    }
    for (SignalGroup& group : groups)
        if (group.plan == number) {
            times.greens = {greens.at(static_cast<std::size_t>(group.turn))};
            group.times = times;
        }
}

void name_turns(Area& area) {
    for (const AreaRoute& route : area.routes) {
        std::string& name = area.signal_groups.at(area.signal_group_at(route.from_port)).name;
        if (const std::string& port = area.ports[route.from_port].name; name.find(port) == std::string::npos)
            name += (name.empty() ? "" : " ") + port;
    }
}

void compile_area_signals(std::span<const SignalPlanDescription> plans, Area& area, const NameTable& ports,
                          Compilation& state) {
    if (area.control != Control::signals) {
        if (!plans.empty())
            state.error(plans.front().source, "signals: this area has another 'control'; leave out one of the two");
        return;
    }
    name_turns(area);
    if (plans.size() > 1)
        state.error(plans[1].source, "signals: an area has one plan; its phases go under 'phases'");
    if (plans.empty() || !has_only_keys(plans.front(), {"phases"}, "an area", state))
        return;
    const SignalPlanDescription& plan = plans.front();
    if (plan.phases.empty())
        time_turns(plan, std::nullopt, area.signal_groups, state);
    else if (!plan.greens.empty())
        state.error(plan.greens.front().source, "green: each phase has its own time, under 'for'");
    else
        compile_phases(plan, area, ports, state);
}

/// Lights that no controller ties to their junction switch with all other such lights of the map. Those of this
/// junction get groups of their own.
void gather_lights(Map& map, std::size_t junction) {
    constexpr double reach = 40; // m before a junction within which a light is for it
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (RoadFacts& facts = map.facts[road]; MapSignal & signal : facts.signals) {
            const auto is_at = [&](std::size_t end) {
                return facts.junctions_at.at(end) == junction &&
                       std::abs(signal.s - map.roads[road].s_of(end)) <= reach;
            };
            if (!signal.is_traffic_light() || map.signal_groups[signal.group].plan ||
                (facts.junction != junction && !is_at(begin_port) && !is_at(end_port)))
                continue;
            const SignalGroup own{junction, map.signal_groups[signal.group].turn};
            signal.group =
                static_cast<std::size_t>(std::ranges::find(map.signal_groups, own) - map.signal_groups.begin());
            if (signal.group == map.signal_groups.size())
                map.signal_groups.push_back(own);
        }
}

void compile_map_signals(const SignalPlanDescription& plan, Map& map, Compilation& state) {
    if (!has_only_keys(plan, {"junction"}, "a map", state))
        return;
    if (!plan.junction)
        return state.error(plan.source, "signals: name a junction of the map, as in {junction: 4, green: 25 s}");
    const std::optional<std::size_t> junction = named_junction(map, *plan.junction, state);
    if (!junction)
        return;
    const auto timed = std::ranges::find(map.signal_groups, junction, &SignalGroup::plan);
    if (timed != map.signal_groups.end() && timed->times)
        return state.error(plan.junction->source,
                           fmt::format("junction: {} has its timing already", plan.junction->value));
    if (timed == map.signal_groups.end())
        gather_lights(map, *junction);
    if (std::ranges::count(map.signal_groups, junction, &SignalGroup::plan) == 0)
        return state.error(plan.junction->source, fmt::format("junction: {} has no lights", plan.junction->value));
    time_turns(plan, junction, map.signal_groups, state);
}

/// Nothing after an error.
std::optional<Facing> facing_of_lights(const SignalPlanDescription& plan, const Course& course, Compilation& state) {
    const auto has_lanes = [&](Side side) {
        return std::ranges::count(course.cross_section.strips[side], LaneType::driving, &Strip::type) > 0;
    };
    const Facing all = !has_lanes(opposite(course.drive_on)) ? Facing::with_s
                       : !has_lanes(course.drive_on)         ? Facing::against_s
                                                             : Facing::both;
    if (!plan.facing || plan.facing->value == Facing::both || plan.facing->value == all)
        return all;
    if (all == Facing::both && !plan.walk)
        return plan.facing->value;
    state.error(plan.facing->source, all == Facing::both ? "facing: the lights of a crosswalk face both ways"
                                                         : "facing: no lane of this course runs that way");
    return std::nullopt;
}

bool has_room_for_lights(const Given<double>& s, const Course& course, Compilation& state) {
    const Range room = Range{0, course.length}.widened(-2 * line_from_light_site);
    if (room.size() < 0 || !room.contains(s.value)) {
        state.error(s.source, room.size() < 0
                                  ? fmt::format("s: lights need a course of at least {:g} m", 4 * line_from_light_site)
                                  : fmt::format("s: lights cannot stand at {:g} m; the nearest place is {:.1f} m",
                                                s.value, std::floor(10 * room.clamp(s.value)) / 10));
        return false;
    }
    const std::vector<StopLine>& lines = course.model.facts.front().stop_lines;
    const auto near = std::ranges::find_if(
        lines, [&](const StopLine& line) { return std::abs(line.s - s.value) < light_site_spacing; });
    if (near != lines.end())
        state.error(s.source, fmt::format("s: there is a stop line at {:g} m already; keep {:g} m from it", near->s,
                                          light_site_spacing));
    return near == lines.end();
}

/// The group for people, who walk while `traffic` has red. Nothing after an error.
std::optional<SignalGroup> walk_group(const SignalPlanDescription& plan, const SignalGroup& traffic,
                                      const Course& course, Compilation& state) {
    const std::optional<double> clearing =
        crosswalk_clearing_time(course_road(course, course_line(course, Key())).cross_section_at(plan.s->value));
    if (!clearing) {
        state.error(plan.source, "walk: a crosswalk needs a pavement on each side of the road");
        return std::nullopt;
    }
    const SignalTimes& times = *traffic.times;
    if (const double least = times.all_red + shortest_walk_time + *clearing; plan.red.value < least) {
        state.error(plan.red.source, fmt::format("red: too short to walk across; it must be at least {:g} s", least));
        return std::nullopt;
    }
    const Range walk{times.greens.front().high + times.amber + times.all_red,
                     times.cycle - times.red_amber - *clearing};
    return SignalGroup{.plan = traffic.plan,
                       .turn = 1,
                       .times = SignalTimes{times.cycle, {walk}, 0, 0, *clearing, times.offset},
                       .kind = SignalKind::pedestrians,
                       .name = traffic.name + ".walk"};
}

SignalGroup course_group(const SignalPlanDescription& plan, const RoadModel& model, Compilation& state) {
    const auto [red_amber, amber, all_red] = sequence_of(plan, state);
    const double green = plan.greens.empty() ? usual_course_green : plan.greens.front().value;
    const double cycle = plan.red.value > 0 ? green + amber + plan.red.value + red_amber : green;
    if (plan.greens.size() > 1)
        state.error(plan.greens[1].source, "green: the lights of a course have one green");
    if (plan.name && std::ranges::count(model.signal_groups, plan.name->value, &SignalGroup::name) > 0)
        state.error(plan.name->source, fmt::format("name: this course has {} already", in_quotes(plan.name->value)));
    return {.plan = unused_plan(model.signal_groups),
            .times = SignalTimes{cycle, {{0, green}}, red_amber, amber, all_red, plan.offset},
            .name = plan.name ? plan.name->value : fmt::format("{:g}", plan.s->value)};
}

void compile_course_signals(const SignalPlanDescription& plan, Course& course, Compilation& state) {
    if (!has_only_keys(plan, {"s", "facing", "red", "walk", "name"}, "a course", state))
        return;
    if (!plan.s) {
        if (std::ranges::count(plan.keys, "s", &Name::value) == 0)
            state.error(plan.source, "signals: say where they stand, as in [{s: 400}]");
        return;
    }
    const std::optional<Facing> facing = facing_of_lights(plan, course, state);
    if (!facing || !has_room_for_lights(*plan.s, course, state))
        return;
    std::vector<SignalGroup>& groups = course.model.signal_groups;
    const std::size_t group = groups.size();
    groups.push_back(course_group(plan, course.model, state));

    std::vector<StopLine>& lines = course.model.facts.front().stop_lines;
    const double setback = facing == Facing::both || plan.walk ? line_from_light_site : 0;
    if (facing != Facing::against_s)
        lines.push_back({plan.s->value - setback, Facing::with_s, group});
    if (facing != Facing::with_s)
        lines.push_back({plan.s->value + setback, Facing::against_s, group});
    if (const auto walk = plan.walk ? walk_group(plan, groups[group], course, state) : std::nullopt) {
        lines.back().crosswalk = {plan.s->value, groups.size()};
        groups.push_back(*walk);
    }
}

} // namespace

std::optional<std::size_t> named_junction(const Map& map, const Name& id, Compilation& state) {
    NameTable ids("junction");
    for (const Junction& junction : map.junctions)
        ids.add(junction.id);
    return ids.resolve(id, "junction", state.diagnostics);
}

void compile_signals(const NodeDescription& description, Node& node, Compilation& state) {
    const std::vector<SignalPlanDescription>& plans = description.signals.plans;
    RoadModel* model = plans.empty() && node.area() == nullptr ? nullptr : own_model(node);
    if (model == nullptr)
        return;
    if (auto* area = std::get_if<Area>(&node.shape))
        return compile_area_signals(
            plans, *area, state.port_names[static_cast<std::size_t>(&node - state.network.nodes.data())], state);
    for (const SignalPlanDescription& plan : plans)
        if (auto* course = std::get_if<Course>(&node.shape))
            compile_course_signals(plan, *course, state);
        else
            compile_map_signals(plan, static_cast<Map&>(*model), state);
}

} // namespace roadloom
