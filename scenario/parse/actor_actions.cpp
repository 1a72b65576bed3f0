#include "scenario/parse/actor_actions.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

using Curve = Transition::Curve;

constexpr double usual_lane_change = 3;      // s
constexpr double usual_sway = 2;             // s
constexpr double briskest_speeding_up = 3.5; // m/s^2, of one that keeps a gap or arrives on time
constexpr double briskest_braking = 8;       // m/s^2
constexpr double fastest_vehicle = 60;       // m/s
constexpr std::size_t most_points = 1000;

const Words light_words(fitting_names.begin(), fitting_names.begin() + static_cast<int>(Fitting::horn));
constexpr auto all_lights = static_cast<Fittings>(bit_of(Fitting::horn) - 1);

Parameter step_number(const YamlMap& step, std::string_view key, RoleReading& from, double otherwise = 0) {
    return from.number(step, actor_step_keys, key).value_or(constant(otherwise));
}

bool is_open_ended(const YamlMap& step) {
    return step["for"] || step["until"];
}

Transition read_transition(const YamlMap& step, RoleReading& from, Transition usual) {
    constexpr std::array<std::string_view, 3> keys{"rate", "over", "within"}; // by Transition::By
    bool is_given = false;
    for (std::size_t by = 0; by < keys.size(); ++by) {
        if (step[keys.at(by)] && is_given)
            step[keys.at(by)].error("give only one of 'rate', 'over' and 'within'");
        if (const auto value = from.number(step, actor_step_keys, keys.at(by))) {
            usual = {usual.curve == Curve::step ? Curve::linear : usual.curve, static_cast<Transition::By>(by), *value};
            is_given = true;
        }
    }
    usual.curve = step["shape"].keyword<Curve>(actor_step_keys.form_of("shape").words).value_or(usual.curve);
    return usual;
}

MotionLimits read_motion_limits(const YamlMap& step, RoleReading& from) {
    const EntityKind kind = from.entity().kind;
    const double top = kind == EntityKind::deer || kind == EntityKind::bicycle ? 12 : walks(kind) ? 4 : fastest_vehicle;
    const std::optional<Parameter> rate = from.number(step, actor_step_keys, "rate");
    return {rate.value_or(constant(briskest_speeding_up)), rate.value_or(constant(briskest_braking)), constant(top)};
}

Action read_speed_step(const YamlMap& step, RoleReading& from) {
    const Transition usual{is_wheeled(from.entity().kind) ? Curve::linear : Curve::step, Transition::By::rate,
                           constant(usual_rate)};
    const std::optional<EntityIndex> other = from.entity_named(step["relative_to"]);
    SpeedAction action = speed_to(step_number(step, "speed", from), read_transition(step, from, usual));
    action.target.of = other;
    action.is_continuous = other && other != from.role.entity && is_open_ended(step);
    return action;
}

Action read_brake_step(const YamlMap& step, RoleReading& from) {
    const Transition braking{Curve::linear, Transition::By::rate, step_number(step, "brake", from)};
    SpeedAction action = speed_to(step_number(step, "down_to", from), braking);
    action.only_slows = true;
    return action;
}

Action read_profile_step(const YamlMap& step, RoleReading& from) {
    SpeedProfileAction action{.of = from.entity_named(step["relative_to"])};
    if (step["profile"].is_empty())
        step["profile"].error("needs at least one [time, speed]");
    for (const YamlValue& item : step["profile"].at_most(most_points, "points").items()) {
        const std::vector<YamlValue> pair = item.tuple({"time", "speed"});
        action.entries.push_back({from.number(pair[0], actor_step_keys.form_of("for")),
                                  from.number(pair[1], actor_step_keys.form_of("speed")).value_or(constant(0))});
    }
    return action;
}

Action read_sine_step(const YamlMap& step, RoleReading& from) {
    const KeyList& table = *actor_step_keys.form_of("sine").tables.front();
    const YamlMap map = step["sine"].map(table.names());
    map.required("amplitude");
    map.required("period");
    return SineAction{from.number(map, table, "mean"), from.number(map, table, "amplitude").value_or(constant(0)),
                      from.number(map, table, "period").value_or(constant(1))};
}

Action read_gap_step(const YamlMap& step, RoleReading& from) {
    if (!step["behind"] == !step["ahead_of"])
        step.whole().error("a gap needs either 'behind' or 'ahead_of', as in {gap: 1 s, behind: driver}");
    const YamlValue other = step[step["behind"] ? "behind" : "ahead_of"];
    const EntityIndex to = from.entity_named(other).value_or(0);
    if (to == from.role.entity)
        other.error("an actor cannot keep a gap to itself");
    return GapAction{.to = to,
                     .gap = step_number(step, step["gap"] ? "gap" : "distance", from),
                     .is_time = static_cast<bool>(step["gap"]),
                     .order = step["behind"] ? GapAction::Order::behind : GapAction::Order::ahead,
                     .measuring = {.along = Measuring::Along::lane},
                     .is_continuous = is_open_ended(step),
                     .limits = read_motion_limits(step, from)};
}

Action read_lane_change_step(const YamlMap& step, RoleReading& from) {
    const YamlValue target = step["change_lane"];
    const std::string text = target.as_text().value_or("");
    LaneChangeAction action{.offset = constant(0),
                            .transition = read_transition(
                                step, from, {Curve::sinusoidal, Transition::By::time, constant(usual_lane_change)}),
                            .indicates = step["indicate"].flag().value_or(true)};
    if (!from.draft.entities.find(text) && (target.is_word("left") || target.is_word("right"))) {
        action.lane = target.is_word("left") ? 1 : -1;
        action.of = from.role.entity;
    } else if (!text.empty() && (text[0] == '-' || is_digit(text[0]))) {
        action.lane = static_cast<int>(target.integer(-1000, 1000).value_or(0));
    } else {
        action.of = from.entity_named(target);
    }
    return action;
}

Action read_offset_step(const YamlMap& step, RoleReading& from) {
    return LaneOffsetAction{
        .offset = step_number(step, step["swerve"] ? "swerve" : "offset", from),
        .of = step["swerve"] ? std::optional(from.role.entity) : std::nullopt,
        .is_to_own_left = true,
        .transition = read_transition(step, from, {Curve::sinusoidal, Transition::By::time, constant(usual_sway)})};
}

Action read_route_step(const YamlMap& step, RoleReading& from) {
    const Words turns{"left", "straight", "right"};
    RouteAction action;
    PlannedRoute route;
    for (const YamlValue& item : step["route"].at_most(most_points, "places").one_or_more())
        if (item.is_map())
            route.waypoints.push_back(from.place(item));
        else if (const auto turn = item.keyword<RouteAction::Turn>(turns))
            action.turns.push_back(*turn);
    if (!route.waypoints.empty() && !action.turns.empty())
        step["route"].error("give either turns or places");
    if (!route.waypoints.empty())
        action.route = std::make_shared<const PlannedRoute>(std::move(route));
    return action;
}

Action read_path_of_step(const YamlMap& step, RoleReading& from) {
    Trajectory path{.form = Trajectory::Form::smooth};
    const std::vector<YamlValue> items = step["path"].at_most(most_points, "places").one_or_more();
    if (items.empty())
        step["path"].error("needs at least one place");
    for (const YamlValue& item : items) {
        const YamlMap keys = item.is_map() ? item.map(waypoint_keys.names()) : YamlMap();
        const std::optional<Parameter> time = from.number(keys, waypoint_keys, "time");
        if (!path.vertices.empty() && time.has_value() != path.vertices.back().time.has_value())
            item.error("either each place of a path has a 'time', or none");
        else if (time && time->value <= (path.vertices.empty() ? 0 : path.vertices.back().time.value_or(*time).value))
            keys["time"].error("must be later than that of the place before, and than 0");
        path.vertices.push_back({from.place(item), time});
    }
    const bool is_timed = !path.vertices.empty() && path.vertices.front().time;
    if (is_timed)
        step["speed"].error("the times of this path set its speed already");
    return TrajectoryAction{std::make_shared<const Trajectory>(std::move(path)),
                            is_timed ? std::optional(TrajectoryAction::Timing{}) : std::nullopt, constant(0)};
}

Action read_arrival_step(const YamlMap& step, RoleReading& from) {
    ArriveAction action{.place = from.place(step["arrive"]),
                        .with = from.entity_named(step["with"]).value_or(from.draft.board.driver.value_or(0)),
                        .early = step_number(step, "early", from),
                        .steady = constant(0),
                        .limits = read_motion_limits(step, from)};
    action.their_place = step["their_place"] ? from.place(step["their_place"]) : action.place;
    if (const auto speed = from.number(step, actor_step_keys, "speed"))
        action.final_speed = SpeedTarget{*speed};
    if (action.with == from.role.entity)
        step["with"].error("an actor cannot wait for itself");
    return action;
}

Action read_lights_step(const YamlMap& step, RoleReading& /*from*/) {
    const Fittings on = read_lights(step["lights"]);
    return FittingAction{on, is_open_ended(step) ? Fittings{0} : static_cast<Fittings>(all_lights & ~on),
                         is_open_ended(step)};
}

Action read_horn_step(const YamlMap& /*step*/, RoleReading& /*from*/) {
    return FittingAction{bit_of(Fitting::horn), 0, true};
}

Action read_door_step(const YamlMap& step, RoleReading& /*from*/) {
    constexpr std::array<Fittings, 3> doors{bit_of(Fitting::left_door), bit_of(Fitting::right_door), 0};
    const Fittings open = doors.at(step["door"].keyword(actor_step_keys.form_of("door").words).value_or(2));
    return FittingAction{open, static_cast<Fittings>((doors[0] | doors[1]) & ~open), is_open_ended(step)};
}

Action read_teleport_step(const YamlMap& step, RoleReading& from) {
    return TeleportAction{from.place(step["teleport"])};
}

} // namespace

/// Member by member, as g++ 12 warns wrongly of nested braces that may throw.
SpeedAction speed_to(const Parameter& speed, const Transition& transition) {
    SpeedAction action;
    action.target.value = speed;
    action.transition = transition;
    return action;
}

Fittings read_lights(const YamlValue& value) {
    Fittings lights = 0;
    if (!value || value.is_word("none"))
        return lights;
    for (const YamlValue& item : value.one_or_more())
        if (const auto light = item.keyword<Fitting>(light_words))
            lights |= bit_of(*light);
    return lights;
}

ValueForm lights_form() {
    const Words words(fitting_names.begin(), fitting_names.begin() + static_cast<int>(Fitting::horn));
    return any_of({one_of({"none"}), one_of(words), list_of(one_of(words))});
}

/// Those that may have a `speed` of their own come before that.
const std::vector<StepVerb>& step_verbs() {
    using enum StepVerb::Effect;
    static const std::vector<StepVerb> verbs{
        {"path", {"speed"}, read_path_of_step, steering},
        {"arrive", {"with", "their_place", "early", "speed", "rate"}, read_arrival_step, speed},
        {"speed", {"rate", "over", "within", "shape", "relative_to"}, read_speed_step, speed},
        {"brake", {"down_to"}, read_brake_step},
        {"profile", {"relative_to"}, read_profile_step, speed},
        {"sine", {}, read_sine_step, speed, true},
        {"gap", {"behind", "ahead_of", "rate"}, read_gap_step, speed},
        {"distance", {"behind", "ahead_of", "rate"}, read_gap_step, speed},
        {"change_lane", {"over", "within", "shape", "indicate"}, read_lane_change_step, steering},
        {"offset", {"over", "within", "shape"}, read_offset_step, steering},
        {"swerve", {"over", "within", "shape"}, read_offset_step, steering},
        {"route", {}, read_route_step},
        {"lights", {}, read_lights_step},
        {"horn", {}, read_horn_step},
        {"door", {}, read_door_step},
        {"teleport", {}, read_teleport_step},
        {"together", {}},
        {"do", {}}};
    return verbs;
}

} // namespace roadloom
