// What happens in a drive.
#pragma once

#include "instantiation/layout/layout.hpp"
#include "instantiation/vehicle_state.hpp"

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

using Happening = std::variant<Entered, ChoiceMade, Conflict, Said, Marked, VariableSet, WeatherChange, FollowingChange,
                               Collision, PersonalitySet, Edited, Paused>;

struct Event {
    double time = 0; ///< s
    Happening what;
};

} // namespace roadloom
