#pragma once

#include "base/quantity.hpp"
#include "scenario/model/actor.hpp"
#include "scenario/model/traffic_settings.hpp"
#include "scenario/model/weather.hpp"

#include <optional>
#include <string>
#include <vector>

namespace roadloom {

struct Variable {
    std::string name;
    double initial = 0;
    Dimension dimension = Dimension::any; ///< of the unit that its first value has
};

struct Assignment {
    std::size_t variable = 0;
    Expression value;
};

enum class Trigger {
    enter,
    leave,
    pass,
    when,  ///< the condition turns true
    after, ///< the reaction to an actor's event is known
};

struct Rule {
    Trigger trigger = Trigger::when;
    std::size_t node = 0; ///< for enter, leave and pass
    double s = 0;         ///< m, for pass, along a course or a road of a map
    std::size_t road = 0; ///< for pass
    std::string actor;    ///< for after
    std::optional<Expression> when;
    bool once = false;

    std::vector<Assignment> set; ///< in the file's order
    std::optional<std::string> say;
    std::optional<std::string> mark;
    std::optional<WeatherChange> weather;
    std::optional<FollowingChange> traffic;
    std::vector<Assignment> answers; ///< whether a trial was a success, by its staircase's variable
    std::vector<ActorCommand> commands;
    bool stop = false;
    Source source;
};

} // namespace roadloom
