#pragma once

#include "base/quantity.hpp"
#include "scenario/model/actor.hpp"
#include "scenario/model/automation.hpp"
#include "scenario/model/protocol.hpp"
#include "scenario/model/sign_command.hpp"
#include "scenario/model/signal_command.hpp"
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
    bool is_streamed = false;             ///< it changes with every sample of a stream, and so makes no event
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
    onset, ///< an actor's event begins
    press,
    every,
    trial_start,
    trial_end,
};

struct Rule {
    Trigger trigger = Trigger::when;
    std::size_t node = 0; ///< for enter, leave and pass
    double s = 0;         ///< m, for pass, along a course or a road of a map
    std::size_t road = 0; ///< for pass
    std::string actor;    ///< for after and onset
    std::string button;   ///< for press
    double period = 0;    ///< s, for every
    std::optional<Expression> when;
    bool once = false;
    Parameter delay; ///< s from the trigger to the actions

    std::vector<Assignment> set; ///< in the file's order
    std::optional<std::string> say;
    std::optional<std::string> mark;
    std::optional<WeatherChange> weather;
    std::optional<FollowingChange> traffic;
    std::vector<Assignment> answers; ///< whether a trial was a success, by its staircase's variable
    std::vector<ActorCommand> commands;
    std::vector<SignalCommand> signals;
    std::vector<SignCommand> signs;
    AutomationCommands automation;
    std::optional<Stimulus<Sound>> play;
    std::optional<Stimulus<Display>> show;
    int marker = 0; ///< for a trigger box; 0 for none
    std::vector<SessionStep> steps;
    bool stop = false;
    Source source;

    bool has_node() const { return trigger <= Trigger::pass; }
};

} // namespace roadloom
