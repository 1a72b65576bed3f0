// What a rule asks of lights.
#pragma once

#include "scenario/model/parameter.hpp"

#include <cstddef>

namespace roadloom {

/// The driver's light stays green, and turns amber when they are a given time from its line.
struct TimedAmber {
    std::string name;                   ///< for events, and for the triggers `onset` and `after`
    Parameter time_to_line;             ///< s
    double react_within = 0;            ///< s
    std::optional<std::size_t> stopped; ///< the variables that get the outcome
    std::optional<std::size_t> ran_red;
};

struct SignalCommand {
    enum class Show { red, green, amber, flashing, dark, plan };

    std::size_t node = 0;
    std::optional<std::size_t> within; ///< a group of the junction that is meant, where the node has several
    std::vector<std::size_t> groups;   ///< none for those of the driver's approach
    Show show = Show::green;
    std::optional<Parameter> duration;   ///< s for which that is shown; after a timed amber, of the red
    std::optional<Parameter> amber_time; ///< s, in place of the plan's
    std::optional<TimedAmber> timed;
};

} // namespace roadloom
