// A level crossing as a group of lights, two stop lines and its signs.
#include "base/ranges.hpp"
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double crossing_room = 20;    // m from the track to a course's end, a structure or the next crossing's room
constexpr double shortest_opening = 10; // s between two closings
constexpr double warning_time = 8;      // s at the speed limit from the warning sign to the track

/// Where the middle of a track may lie.
std::vector<Range> room_for_tracks(const Course& course) {
    const RoadFacts& facts = course.model.facts.front();
    if (course.length < 2 * crossing_room)
        return {};
    std::vector<Range> room{Range{0, course.length}.widened(1e-6 - crossing_room)};
    for (const auto* structures : {&facts.tunnels, &facts.bridges})
        for (const Range structure : *structures)
            room = without(room, structure.widened(crossing_room - 1e-6));
    for (const Earthwork& earthwork : facts.earthworks)
        room = without(room, earthwork.s.widened(crossing_room - 1e-6));
    for (const LevelCrossing& other : facts.level_crossings)
        room = without(room, Range{other.s, other.s}.widened(2 * crossing_room - 1e-6));
    return room;
}

bool check_track_place(const Given<double>& s, const Course& course, Compilation& state) {
    const std::vector<Range> room = room_for_tracks(course);
    if (meets(room, {s.value, s.value}))
        return true;
    state.error(s.source,
                fmt::format("s: a level crossing needs {:g} m to the course's ends, to tunnels, bridges, cuttings and "
                            "embankments, and {:g} m to the next one; {}",
                            crossing_room, 2 * crossing_room,
                            room.empty()
                                ? "this course has no such place"
                                : fmt::format("the nearest s that works is {:g}",
                                              std::round(100 * nearest_range(room, s.value).clamp(s.value)) / 100)));
    return false;
}

SignalTimes timetable_of(const LevelCrossingDescription& description, const LevelCrossing& crossing,
                         Compilation& state) {
    const double least = std::ceil(LevelCrossing::amber + crossing.least_red() + LevelCrossing::swing);
    const double closed = description.closed ? std::max(description.closed->value, least) : least;
    if (description.closed && description.closed->value < least)
        state.error(description.closed->source,
                    fmt::format("closed: the lights, the barriers and this train need at least {:g} s", least));
    const double cycle = std::max(description.every ? description.every->value : 0, closed + shortest_opening);
    if (description.every && description.every->value < cycle)
        state.error(description.every->source,
                    fmt::format("every: the road is closed for {:g} s and must be open for {:g} s, so trains need at "
                                "least {:g} s between them",
                                closed, shortest_opening, cycle));
    if (description.first && description.first->value > cycle - closed)
        state.error(description.first->source,
                    fmt::format("first: the train before it would close the road earlier; the latest is {:g} s",
                                cycle - closed));
    return {.cycle = cycle,
            .greens = {{description.every ? closed : 0, cycle}},
            .red_amber = LevelCrossing::swing,
            .amber = LevelCrossing::amber,
            .all_red = crossing.least_red(),
            .offset = description.first ? std::optional(description.first->value) : std::nullopt};
}

void add_approaches(const LevelCrossing& crossing, const Course& course, RoadFacts& facts) {
    const double warning = std::clamp(warning_time * course.speed_limit, 50.0, 240.0);
    for (const Facing facing : {Facing::with_s, Facing::against_s}) {
        const bool with_s = facing == Facing::with_s;
        if (course.cross_section.driving_lanes(with_s ? course.drive_on : opposite(course.drive_on)) == 0)
            continue;
        const auto before = [&](double metres) {
            return std::clamp(crossing.s + (with_s ? -metres : metres), 1.0, course.length - 1);
        };
        facts.stop_lines.push_back({before(LevelCrossing::stop_line), facing, crossing.group});
        facts.signs.push_back({before(LevelCrossing::barrier + 1.2), facing, {{SignKind::crossbuck}}});
        facts.signs.push_back({before(warning), facing, {{SignKind::level_crossing}}});
    }
}

} // namespace

void compile_level_crossings(const NodeDescription& description, Node& node, Compilation& state) {
    RoadModel* model = description.level_crossings.crossings.empty() ? nullptr : own_model(node);
    if (model == nullptr)
        return;
    const Course& course = *node.course();
    RoadFacts& facts = model->facts.front();
    for (const LevelCrossingDescription& each : description.level_crossings.crossings) {
        if (!check_track_place(each.s, course, state))
            continue;
        const LevelCrossing crossing{each.s.value, model->signal_groups.size(), each.train_length, each.train_speed,
                                     each.train_from == Side::left};
        const std::size_t number = facts.level_crossings.size() + 1;
        model->signal_groups.push_back({.plan = unused_plan(model->signal_groups),
                                        .times = timetable_of(each, crossing, state),
                                        .kind = SignalKind::level_crossing,
                                        .name = number == 1 ? "crossing" : fmt::format("crossing_{}", number)});
        facts.level_crossings.push_back(crossing);
        add_approaches(crossing, course, facts);
    }
}

} // namespace roadloom
