// What happens in a drive.
#pragma once

#include "experiment/actors/stage_events.hpp"
#include "experiment/measures/reaction.hpp"
#include "instantiation/layout/layout.hpp"
#include "instantiation/vehicle_state.hpp"
#include "scenario/model/clamps.hpp"

namespace roadloom {

struct Entered {
    std::string node;
    PieceId piece = 0;
};

struct Said {
    std::string text;
};

struct Marked {
    std::string name;
};

/// A rule or an edit has changed a variable.
struct VariableSet {
    std::string name;
    double value = 0;
};

/// An edit has changed the scenario, a variable or what is forced.
struct Edited {
    PieceId from_piece = 0;
    bool is_revision = false; ///< it brought another scenario
    std::map<std::string, std::optional<std::string>> forces;
};

struct Paused {
    bool is_paused = true; ///< or the drive goes on
};

/// The driver has answered an actor's event, or the time for that is over.
struct Reacted {
    std::string actor;
    Reaction reaction;
};

/// The participant meets another value than a formula asks for.
struct Clamped {
    std::string node;
    PieceId piece = 0;
    std::string actor; ///< empty for a number of the node itself
    Clamp clamp;
};

using Happening = std::variant<Entered, ChoiceMade, Conflict, Said, Marked, VariableSet, WeatherChange, FollowingChange,
                               Collision, PersonalitySet, Edited, Paused, Staged, StageMissed, Reacted, Clamped>;

struct Event {
    double time = 0; ///< s
    Happening what;
};

} // namespace roadloom
