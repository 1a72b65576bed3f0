// What entities are told to do.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

constexpr Range speed_factors{-1000, 1000};
constexpr Range transition_values{-1e10, 1e10};

/// `follow` leaves it to each simulator how closely.
bool is_followed_loosely(const Tag& tag) {
    return tag.word<bool>("followingMode", {"position", "follow"}, "position");
}

Transition::Curve curve_of(const Tag& dynamics) {
    return dynamics.word<Transition::Curve>("dynamicsShape", {"step", "linear", "cubic", "sinusoidal"});
}

/// Some files give a deceleration as a negative rate.
Transition transition_of(const Tag& dynamics) {
    if (is_followed_loosely(dynamics))
        dynamics.omit("followingMode 'follow', which is followed exactly");
    return {curve_of(dynamics),
            dynamics.word<Transition::By>("dynamicsDimension", {"rate", "time", "distance"}, "time"),
            constant(curve_of(dynamics) == Transition::Curve::step && !dynamics.has("value")
                         ? 0
                         : std::abs(dynamics.number("value", transition_values)))};
}

std::optional<MotionLimits> motion_limits(const Tag& action) {
    const Tag constraints = action.child("DynamicConstraints");
    const auto limit = [&](const char* name) {
        const double value = std::abs(constraints.number_or(name, HUGE_VAL, {-HUGE_VAL, HUGE_VAL}));
        return std::isinf(value) ? std::nullopt : std::optional(constant(value));
    };
    const MotionLimits limits{limit("maxAcceleration"), limit("maxDeceleration"), limit("maxSpeed"),
                              limit("maxAccelerationRate"), limit("maxDecelerationRate")};
    return constraints ? std::optional(limits) : std::nullopt;
}

SpeedTarget relative_speed(const Tag& target, EntityIndex of) {
    if (!target.has("speedTargetValueType"))
        target.omit(fmt::format("'speedTargetValueType' of <{}>, which is taken as delta", target.name()));
    const bool is_factor = target.word<bool>("speedTargetValueType", {"delta", "factor"}, "delta");
    return {target.parameter("value", is_factor ? speed_factors : allowed::speed), of, is_factor};
}

SpeedAction speed_action(const Tag& tag, const StoryReading& reading) {
    const Tag target = tag["SpeedActionTarget"].choice({"AbsoluteTargetSpeed", "RelativeTargetSpeed"});
    const Transition transition = transition_of(tag["SpeedActionDynamics"]);
    if (target.name() == "AbsoluteTargetSpeed")
        return {{target.parameter("value", allowed::speed)}, transition};
    return {relative_speed(target, entity_named(target, "entityRef", reading)), transition,
            target.flag("continuous", false)};
}

SpeedProfileAction speed_profile(const Tag& tag, const StoryReading& reading) {
    SpeedProfileAction action{.limits = motion_limits(tag).value_or(MotionLimits{})};
    for (const Tag& entry : tag.children("SpeedProfileEntry"))
        action.entries.push_back(
            {entry.has("time") ? std::optional(entry.parameter("time", allowed::duration)) : std::nullopt,
             entry.parameter("speed", allowed::speed)});
    if (action.entries.empty())
        tag.fail("<SpeedProfileAction> lacks <SpeedProfileEntry>");
    if (tag.has("entityRef"))
        action.of = entity_named(tag, "entityRef", reading);
    const auto is_timed = [](const SpeedProfileAction::Entry& entry) { return entry.after.has_value(); };
    if (!is_followed_loosely(tag) && std::ranges::all_of(action.entries, is_timed))
        action.limits = {};
    return action;
}

GapAction gap_action(const Tag& tag, const StoryReading& reading) {
    if (tag.has("distance") == tag.has("timeGap"))
        tag.fail("<LongitudinalDistanceAction> needs either 'distance' or 'timeGap'");
    // Version 1.0 has no `displacement`. Its distance is how far the entity stays behind.
    const double gap = tag.number(tag.has("timeGap") ? "timeGap" : "distance", allowed::offset);
    const auto order =
        tag.word<GapAction::Order>("displacement", {"any", "trailingReferencedEntity", "leadingReferencedEntity"},
                                   gap < 0 ? "leadingReferencedEntity" : "trailingReferencedEntity");
    return {entity_named(tag, "entityRef", reading),
            constant(std::abs(gap)),
            tag.has("timeGap"),
            order,
            {Measuring::Axis::longitudinal, coordinate_system(tag, "entity"), tag.flag_or_false("freespace")},
            tag.flag_or_false("continuous"),
            motion_limits(tag)};
}

SideGapAction side_gap_action(const Tag& tag, const StoryReading& reading) {
    const std::size_t side =
        tag.word("displacement", {"any", "leftToReferencedEntity", "rightToReferencedEntity"}, "any");
    coordinate_system(tag, "entity"); // they agree for entities that run along the road
    return {entity_named(tag, "entityRef", reading),
            tag.parameter("distance", allowed::length, 0),
            side == 0 ? std::nullopt : std::optional(side == 1 ? Side::left : Side::right),
            tag.flag_or_false("freespace"),
            tag.flag_or_false("continuous"),
            motion_limits(tag)};
}

LaneChangeAction lane_change(const Tag& tag, const StoryReading& reading) {
    const Tag target = tag["LaneChangeTarget"].choice({"AbsoluteTargetLane", "RelativeTargetLane"});
    LaneChangeAction action{.lane = target.whole_number("value"),
                            .offset = tag.parameter("targetLaneOffset", allowed::offset, 0),
                            .transition = transition_of(tag["LaneChangeActionDynamics"])};
    if (target.name() == "RelativeTargetLane")
        action.of = entity_named(target, "entityRef", reading);
    else if (action.lane == 0)
        target.fail("lane 0 is the road's centre line, and nobody can change to it");
    return action;
}

LaneOffsetAction lane_offset(const Tag& tag, const StoryReading& reading) {
    const Tag target = tag["LaneOffsetTarget"].choice({"AbsoluteTargetLaneOffset", "RelativeTargetLaneOffset"});
    const Tag dynamics = tag["LaneOffsetActionDynamics"];
    LaneOffsetAction action{.offset = target.parameter("value", allowed::offset),
                            .transition = {curve_of(dynamics)},
                            .is_continuous = tag.flag_or_false("continuous")};
    if (target.name() == "RelativeTargetLaneOffset")
        action.of = entity_named(target, "entityRef", reading);
    if (const double most = dynamics.number_or("maxLateralAcc", HUGE_VAL, allowed::limit); most > 0 && most < HUGE_VAL)
        action.most_acceleration = constant(most);
    else
        action.transition.curve = Transition::Curve::step;
    return action;
}

ArriveAction synchronize(const Tag& tag, StoryReading& reading) {
    ArriveAction action{.place = read_position(tag["TargetPosition"], reading),
                        .with = entity_named(tag, "masterEntityRef", reading),
                        .their_place = read_position(tag["TargetPositionMaster"], reading)};
    action.tolerance = tag.number_or("targetTolerance", action.tolerance, allowed::length);
    action.their_tolerance = tag.number_or("targetToleranceMaster", action.their_tolerance, allowed::length);
    const Tag final_speed = tag.child("FinalSpeed");
    if (!final_speed)
        return action;
    const Tag speed = final_speed.choice({"AbsoluteSpeed", "RelativeSpeedToMaster"});
    action.final_speed = speed.name() == "AbsoluteSpeed" ? SpeedTarget{speed.parameter("value", allowed::speed)}
                                                         : relative_speed(speed, action.with);
    if (const Tag steady = speed.child("TargetDistanceSteadyState"))
        action.steady = steady.parameter("distance", allowed::length);
    if (const Tag steady = speed.child("TargetTimeSteadyState")) {
        action.steady = steady.parameter("time", allowed::duration);
        action.is_steady_time = true;
    }
    return action;
}

TrajectoryAction follow_trajectory(const Tag& tag, StoryReading& reading) {
    const Tag reference = tag.child("TrajectoryRef");
    TrajectoryAction action{.trajectory = read_trajectory(reference ? reference : tag, reading),
                            .start = tag.parameter("initialDistanceOffset", allowed::length, 0)};
    if (const Tag mode = tag.child("TrajectoryFollowingMode"); is_followed_loosely(mode))
        mode.omit("followingMode 'follow', which is followed exactly");
    const Tag time = tag.child("TimeReference");
    time.child("None").pass_over();
    if (const Tag timing = time.child("Timing"))
        action.timing = {timing.word<bool>("domainAbsoluteRelative", {"relative", "absolute"}),
                         timing.number("offset", allowed::time), timing.number("scale", {1e-6, 1e6})};
    return action;
}

Action routing(const Tag& holder, StoryReading& reading) {
    const Tag tag =
        holder.choice({"AssignRouteAction", "FollowTrajectoryAction", "AcquirePositionAction", "RandomRouteAction"});
    if (tag.name() == "RandomRouteAction")
        return RouteAction{};
    if (tag.name() == "FollowTrajectoryAction")
        return follow_trajectory(tag, reading);
    if (tag.name() == "AssignRouteAction")
        return RouteAction{read_route(tag, reading)};
    return RouteAction{std::make_shared<const PlannedRoute>(PlannedRoute{{read_position(tag["Position"], reading)}})};
}

FittingAction switched(Fitting fitting, bool is_on) {
    return is_on ? FittingAction{.on = bit_of(fitting)} : FittingAction{.off = bit_of(fitting)};
}

std::optional<Action> light_state(const Tag& tag) {
    using enum Fitting;
    const std::map<std::string_view, Fitting> lights{
        {"lowBeam", headlights},          {"highBeam", high_beam},           {"brakeLights", brake_lights},
        {"warningLights", hazard_lights}, {"indicatorLeft", left_indicator}, {"indicatorRight", right_indicator},
        {"specialPurposeLights", beacon}};
    const std::string type = tag["LightType"].child("VehicleLight").text_or("vehicleLightType", "of the user's own");
    if (const auto light = lights.find(type); light != lights.end())
        return switched(light->second, tag["LightState"].word("mode", {"off", "on", "flashing"}) != 0);
    tag.omit(fmt::format("the light {}", in_quotes(type)));
    return std::nullopt;
}

/// Of all animations, only doors are shown.
std::optional<Action> animation(const Tag& tag) {
    const std::string part = tag.child("AnimationType")
                                 .child("ComponentAnimation")
                                 .child("VehicleComponent")
                                 .text_or("vehicleComponentType");
    if (part.starts_with("door"))
        return switched(part.ends_with("Left") ? Fitting::left_door : Fitting::right_door,
                        tag.child("AnimationState").number_or("state", 1, allowed::any) > 0);
    tag.omit();
    return std::nullopt;
}

} // namespace

Measuring::Along coordinate_system(const Tag& tag, std::string_view absent) {
    const std::size_t system = tag.word("coordinateSystem", {"entity", "road", "lane", "trajectory", "world"}, absent);
    if (system <= static_cast<std::size_t>(Measuring::Along::trajectory))
        return static_cast<Measuring::Along>(system);
    if (const std::string type = tag.text_or("relativeDistanceType"); type == "lateral" || type == "longitudinal")
        tag.fail(fmt::format("a {} distance in the coordinate system 'world' is not supported", type));
    return Measuring::Along::entity;
}

std::optional<Action> read_private_action(const Tag& action, StoryReading& reading) {
    const Tag tag = action.choice({"LongitudinalAction", "LateralAction", "VisibilityAction", "SynchronizeAction",
                                   "ActivateControllerAction", "ControllerAction", "TeleportAction", "RoutingAction",
                                   "AppearanceAction"});
    const std::string_view kind = tag.name();
    if (kind == "LongitudinalAction") {
        const Tag inner = tag.choice({"SpeedAction", "LongitudinalDistanceAction", "SpeedProfileAction"});
        return inner.name() == "SpeedAction"          ? Action(speed_action(inner, reading))
               : inner.name() == "SpeedProfileAction" ? Action(speed_profile(inner, reading))
                                                      : Action(gap_action(inner, reading));
    }
    if (kind == "LateralAction") {
        const Tag inner = tag.choice({"LaneChangeAction", "LaneOffsetAction", "LateralDistanceAction"});
        return inner.name() == "LaneChangeAction"   ? Action(lane_change(inner, reading))
               : inner.name() == "LaneOffsetAction" ? Action(lane_offset(inner, reading))
                                                    : Action(side_gap_action(inner, reading));
    }
    if (kind == "SynchronizeAction")
        return synchronize(tag, reading);
    if (kind == "TeleportAction")
        return TeleportAction{read_position(tag["Position"], reading)};
    if (kind == "RoutingAction")
        return routing(tag, reading);
    tag.pass_over(); // none of the rest moves anybody
    if (kind == "VisibilityAction")
        return VisibilityAction{tag.flag("graphics")};
    if (kind == "AppearanceAction") {
        const Tag inner = tag.choice({"LightStateAction", "AnimationAction"});
        return inner.name() == "LightStateAction" ? light_state(inner) : animation(inner);
    }
    if (const Tag overriding = tag.child("OverrideControllerValueAction"))
        overriding.omit();
    return std::nullopt;
}

} // namespace roadloom::openscenario
