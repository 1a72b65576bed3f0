// The field tables of records and events.
#pragma once

#include "base/fields.hpp"
#include "experiment/events/event.hpp"

namespace roadloom {

inline constexpr std::array<std::string_view, 5> vehicle_names{"hatchback", "saloon", "estate", "van", "truck"};

//@ instantiation/vehicle_state.hpp -VehicleState
inline Fields fields_of(Personality& personality) {
    return {{"speed", personality.speed, "", "Preferred, as a share of the limit", 0.01},
            {"distance", personality.distance, "", "Preferred following distance, as a share of the usual", 0.01},
            {"willingness", personality.willingness, "", "To change lanes, from 0 to 1", 0.01},
            {"discipline", personality.discipline, "", "In keeping to the outer lane, from 0 to 1", 0.01}};
}

//@ instantiation/vehicle_state.hpp VehicleState
inline Fields fields_of(VehicleState& vehicle) {
    static constexpr std::array<std::string_view, 3> indicator_names{"right", "off", "left"};
    const VehicleBuild build = build_of(vehicle.kind);
    Fields personality = fields_of(vehicle.personality).prefixed("personality_");
    for (Field& trait : personality)
        trait.is_shown = false;
    return Fields{{"id", vehicle.id, "", "From 1, and never used twice in a drive"},
                  {"kind", vehicle.kind, Keywords{vehicle_names}},
                  {"x", vehicle.position.x, "m", "", 0.01},
                  {"y", vehicle.position.y, "m", "", 0.01},
                  {"z", vehicle.position.z, "m", "Of the road under the middle of its box", 0.01},
                  {"heading", vehicle.heading, "rad"},
                  {"pitch", vehicle.pitch, "rad", "Nose up is positive"},
                  {"roll", vehicle.roll, "rad", "Left side up is positive"},
                  {"speed", vehicle.speed, "m/s", "", 0.01},
                  computed("length", build.length, "m"),
                  computed("width", build.width, "m"),
                  computed("height", build.height, "m"),
                  {"indicator", vehicle.indicator, Keywords{indicator_names, -1}},
                  {"brakes", vehicle.brakes, "", "Whether its brake lights are on"}} +
           std::move(personality);
}

//@ instantiation/vehicle_state.hpp PersonalitySet
inline Fields fields_of(PersonalitySet& set) {
    return Fields{computed("event", "personality"), {"vehicle", set.vehicle}} + fields_of(set.personality);
}

//@ instantiation/vehicle_state.hpp Collision
inline Fields fields_of(Collision& collision) {
    return {
        computed("event", "collision"),
        computed("with", collision.figure ? figure_names.at(static_cast<std::size_t>(*collision.figure)) : "vehicle"),
        Field("vehicle", collision.id).shown_if(!collision.figure),
        Field("figure", collision.id).shown_if(collision.figure.has_value()),
        {"speed", collision.speed, "m/s", "Of the one against the other"}};
}

//@ instantiation/vehicle_state.hpp VehicleAhead
inline Fields fields_of(VehicleAhead& ahead) {
    return {{"id", ahead.id},
            {"gap", ahead.gap, "m", "Along the lane, from bumper to bumper"},
            {"length", ahead.length, "m"},
            {"speed", ahead.speed, "m/s"}};
}

//@ instantiation/crowd.hpp END
inline Fields fields_of(Figure& figure) {
    const FigureBuild build = build_of(figure.kind);
    return {{"id", figure.id, "", "A vehicle may have the same"},
            {"kind", figure.kind, Keywords{figure_names}},
            {"x", figure.position.x, "m"},
            {"y", figure.position.y, "m"},
            {"z", figure.position.z, "m", "Of the ground under it, or of a bird's middle"},
            {"heading", figure.heading, "rad"},
            {"speed", figure.speed, "m/s"},
            Field("travel", figure.travel, "m").hidden(),
            computed("length", build.length, "m"),
            computed("width", build.width, "m", "A bird's span"),
            computed("height", build.height, "m")};
}

//@ instantiation/frame.hpp DriverState
inline Fields fields_of(DriverState& driver) {
    return {{"x", driver.position.x, "m"},
            {"y", driver.position.y, "m"},
            {"z", driver.position.z, "m", "Of the ground under the middle of the car"},
            {"heading", driver.heading, "rad"},
            {"pitch", driver.pitch, "rad", "Nose up is positive"},
            {"roll", driver.roll, "rad", "Left side up is positive"},
            {"speed", driver.speed, "m/s", "Negative in reverse"},
            {"odometer", driver.odometer, "m", "Forward and backward alike"},
            {"steering_wheel", driver.steering_wheel, "rad", "Left is positive"}};
}

//@ instantiation/frame.hpp Controls
inline Fields fields_of(Controls& controls) {
    return {{"steering_wheel", controls.steering_wheel, "rad", "Left is positive"},
            {"throttle", controls.throttle, "", "From 0 to 1"},
            {"brake", controls.brake, "", "From 0 to 1"},
            {"reverse", controls.reverse, "", "The gear"}};
}

inline Fields fields_of(RoadPosition& at) {
    return {{"piece", at.piece},
            {"road", at.road, "", "Among the piece's roads, from 0"},
            {"s", at.s, "m"},
            {"t", at.t, "m"},
            {"h", at.h, "m", "Above the surface"}};
}

inline Fields fields_of(Weather& weather) {
    static const std::array<std::string_view, 3> headlight_names{name_of(Headlights::automatic),
                                                                 name_of(Headlights::on), name_of(Headlights::off)};
    return {{"time_of_day", weather.time_of_day, "s", "After midnight"},
            Field("fog_density", weather.fog, "1/m").hidden(),
            computed("fog", weather.fog > 0 ? std::optional(1 / weather.fog) : std::nullopt, "m",
                     "The distance at which 5 % of contrast is left"),
            {"headlights", weather.headlights, Keywords{headlight_names}}};
}

//@ instantiation/layout/layout.hpp ChoiceMade
inline Fields fields_of(ChoiceMade& choice) {
    return {computed("event", "choice"),
            {"port", choice.port},
            {"to", choice.to},
            {"reason", choice.reason},
            {"piece", choice.piece}};
}

//@ instantiation/layout/layout.hpp Conflict
inline Fields fields_of(Conflict& conflict) {
    return {computed("event", "conflict"), {"node", conflict.node},
            {"s", conflict.s, "m"},        computed("other", null_unless(!conflict.other.empty(), conflict.other)),
            {"reason", conflict.reason},   {"remedy", conflict.remedy},
            {"piece", conflict.piece},     {"x", conflict.place.x, "m"},
            {"y", conflict.place.y, "m"}};
}

//@ traffic_gpu/actors/stage_events.hpp Staged
inline Fields fields_of(Staged& staged) {
    static constexpr std::array<std::string_view, 7> actions{"brake", "cut_in",   "stand",   "meet",
                                                             "cross", "step_out", "step_out"}; // by ActorType
    const bool is_vehicle = !is_on_foot(staged.type);
    return {computed("event", "stage"),
            {"actor", staged.actor},
            {"action", staged.type, Keywords{actions}},
            Field("vehicle", staged.vehicle).shown_if(is_vehicle),
            Field("figure", staged.vehicle).shown_if(!is_vehicle),
            {"node", staged.node},
            {"piece", staged.piece},
            {"gap", staged.gap, "s"},
            {"speed", staged.speed, "m/s"},
            {"react_within", staged.react_within, "s"},
            Field("played_by", staged.kind, Keywords{vehicle_names}).shown_if(is_vehicle),
            computed("instead_of", null_unless(staged.kind != staged.asked_kind, staged.asked_kind),
                     Keywords{vehicle_names})
                .shown_if(is_vehicle),
            Field("actor_speed", staged.actor_speed, "m/s").shown_if(is_vehicle),
            Field("past_at", staged.past_at, "m").shown_if(is_vehicle),
            Field("paths_meet", staged.paths_meet).shown_if(is_vehicle)};
}

//@ traffic_gpu/actors/stage_events.hpp StageMissed
inline Fields fields_of(StageMissed& missed) {
    return {computed("event", "stage_missed"),
            {"actor", missed.actor},
            computed("node", null_unless(missed.piece != 0, missed.node)),
            computed("piece", null_unless(missed.piece != 0, missed.piece)),
            {"reason", missed.reason}};
}

//@ experiment/events/event.hpp Entered
inline Fields fields_of(Entered& entered) {
    return {computed("event", "enter"), {"node", entered.node}, {"piece", entered.piece}};
}

//@ experiment/events/event.hpp Said
inline Fields fields_of(Said& said) {
    return {computed("event", "say"), {"text", said.text}};
}

//@ experiment/events/event.hpp Marked
inline Fields fields_of(Marked& marked) {
    return {computed("event", "mark"), {"name", marked.name}};
}

//@ experiment/events/event.hpp VariableSet
inline Fields fields_of(VariableSet& set) {
    return {computed("event", "set"), {"name", set.name}, {"value", set.value}};
}

//@ experiment/events/event.hpp Edited
/// The forces are no single value, so json_of(Event) adds them.
inline Fields fields_of(Edited& edited) {
    return {computed("event", "edit"), {"from_piece", edited.from_piece}, {"scenario", edited.is_revision}};
}

//@ experiment/events/event.hpp Paused
inline Fields fields_of(Paused& paused) {
    return {computed("event", paused.is_paused ? "pause" : "resume")};
}

//@ experiment/events/event.hpp Reacted
inline Fields fields_of(Reacted& reacted) {
    static constexpr std::array<std::string_view, 3> means{"brake", "throttle", "wheel"};
    return {computed("event", "reaction"),
            {"actor", reacted.actor},
            {"reaction_time", reacted.reaction.time, "s"},
            computed("by", null_unless(reacted.reaction.time.has_value(), reacted.reaction.by), Keywords{means})};
}

//@ experiment/events/event.hpp Clamped
inline Fields fields_of(Clamped& clamped) {
    return {computed("event", "clamped"),
            {"node", clamped.node},
            {"piece", clamped.piece},
            computed("actor", null_unless(!clamped.actor.empty(), clamped.actor)),
            {"key", clamped.clamp.key},
            computed("formula", null_unless(!clamped.clamp.formula.empty(), clamped.clamp.formula)),
            {"asked", clamped.clamp.asked},
            {"value", clamped.clamp.value}};
}

inline Fields fields_of(WeatherChange& change) {
    const double fog = change.fog.value_or(0);
    return {computed("event", "weather"),
            {"over", change.over, "s"},
            Field("time_of_day", change.time_of_day, "s").shown_if(change.time_of_day.has_value()),
            computed("fog", fog > 0 ? std::optional(1 / fog) : std::nullopt, "m").shown_if(change.fog.has_value()),
            computed("headlights", name_of(change.headlights.value_or(Headlights::automatic)))
                .shown_if(change.headlights.has_value())};
}

inline Fields fields_of(FollowingChange& change) {
    static constexpr std::array<std::string_view, 2> models{"idm", "mcgregor"};
    return {computed("event", "traffic"),
            Field("model", change.model, Keywords{models}).shown_if(change.model.has_value()),
            Field("stopping_distance", change.stopping_distance, "m").shown_if(change.stopping_distance.has_value())};
}

//@ END
} // namespace roadloom
