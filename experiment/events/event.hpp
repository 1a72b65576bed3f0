// What happens in a drive.
#pragma once

#include "base/fields.hpp"
#include "experiment/actors/stage_events.hpp"
#include "experiment/events/automation_events.hpp"
#include "experiment/events/gantry_set.hpp"
#include "experiment/events/session_events.hpp"
#include "experiment/events/signal_events.hpp"
#include "experiment/measures/reaction.hpp"
#include "instantiation/layout/layout.hpp"
#include "instantiation/vehicle_state.hpp"
#include "scenario/model/clamps.hpp"

namespace roadloom {

struct Entered {
    std::string node;
    PieceId piece = 0;
};

inline Fields fields_of(Entered& entered) {
    return {computed("event", "enter"), {"node", entered.node}, {"piece", entered.piece}};
}

struct Said {
    std::string text;
};

inline Fields fields_of(Said& said) {
    return {computed("event", "say"), {"text", said.text}};
}

struct Marked {
    std::string name;
};

inline Fields fields_of(Marked& marked) {
    return {computed("event", "mark"), {"name", marked.name}};
}

/// A rule or an edit has changed a variable.
struct VariableSet {
    std::string name;
    double value = 0;
};

inline Fields fields_of(VariableSet& set) {
    return {computed("event", "set"), {"name", set.name}, {"value", set.value}};
}

/// An edit has changed the scenario, a variable or what is forced.
struct Edited {
    PieceId from_piece = 0;
    bool is_revision = false; ///< it brought another scenario
    std::map<std::string, std::optional<std::string>> forces;
};

/// The forces are no single value, so json_of(Event) adds them.
inline Fields fields_of(Edited& edited) {
    return {computed("event", "edit"), {"from_piece", edited.from_piece}, {"scenario", edited.is_revision}};
}

struct Paused {
    bool is_paused = true; ///< or the drive goes on
};

inline Fields fields_of(Paused& paused) {
    return {computed("event", paused.is_paused ? "pause" : "resume")};
}

/// The driver has answered an actor's event, or the time for that is over.
struct Reacted {
    std::string actor;
    Reaction reaction;
};

inline Fields fields_of(Reacted& reacted) {
    static constexpr std::array<std::string_view, 3> means{"brake", "throttle", "wheel"};
    return {computed("event", "reaction"),
            {"actor", reacted.actor},
            {"reaction_time", reacted.reaction.time, "s"},
            computed("by", null_unless(reacted.reaction.time.has_value(), reacted.reaction.by), Keywords{means})};
}

/// The participant meets another value than a formula asks for.
struct Clamped {
    std::string node;
    PieceId piece = 0;
    std::string actor; ///< empty for a number of the node itself
    Clamp clamp;
};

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

using Happening =
    std::variant<Entered, ChoiceMade, Conflict, Said, Marked, VariableSet, WeatherChange, FollowingChange, Collision,
                 PersonalitySet, Edited, Paused, Staged, StageMissed, Reacted, Clamped, TrialBegun, TrialEnded,
                 Deviation, Pressed, Presented, OnsetReported, Responded, Held, PageShown, Answered, Scored, MarkerSent,
                 Glance, LightChanged, LineCrossed, AmberBegun, StopOrGo, GantrySet, AutomationSwitched,
                 TakeOverRequested, AutomationFailed, TakenOver, Assisted, GapDecision, LaneAsked>;

struct Event {
    double time = 0; ///< s
    Happening what;
};

} // namespace roadloom
