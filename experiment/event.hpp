// What happens in a drive.
#pragma once

#include "instantiation/layout/layout.hpp"
#include "traffic_gpu/traffic.hpp"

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

/// A rule has changed a variable.
struct VariableSet {
    std::string name;
    double value = 0;
};

using Happening = std::variant<Entered, ChoiceMade, Conflict, Said, Marked, VariableSet, WeatherChange, FollowingChange,
                               Collision, PersonalitySet>;

struct Event {
    double time = 0; ///< s
    Happening what;
};

} // namespace roadloom
