// What happens between the driver and traffic lights. Distances are from the car's front to the stop line.
#pragma once

#include "base/fields.hpp"
#include "instantiation/roadside/signal_timing.hpp"

namespace roadloom {

/// The driver's next light changes.
struct LightChanged {
    std::string node;
    PieceId piece = 0;
    std::string light; ///< the group's name
    SignalState state = SignalState::red;
    double distance = 0;     ///< m
    double time_to_line = 0; ///< s; infinite for a driver who stands
    double speed = 0;        ///< m/s
};

inline Fields fields_of(LightChanged& changed) {
    return {computed("event", "signal"),
            {"node", changed.node},
            {"piece", changed.piece},
            {"light", changed.light},
            {"aspect", changed.state, Keywords{signal_state_names}},
            {"distance", changed.distance, "m"},
            {"time_to_line", changed.time_to_line, "s"},
            {"speed", changed.speed, "m/s"}};
}

/// The car's front passes a stop line.
struct LineCrossed {
    std::string node;
    PieceId piece = 0;
    std::string light;
    SignalState state = SignalState::red;
    double at = 0;        ///< s of the drive
    double shown_for = 0; ///< s since that aspect began, or the drive did
    double speed = 0;     ///< m/s
};

inline bool is_red(SignalState state) {
    return state == SignalState::red || state == SignalState::red_amber;
}

inline Fields fields_of(LineCrossed& crossed) {
    return {computed("event", "stop_line"),
            {"node", crossed.node},
            {"piece", crossed.piece},
            {"light", crossed.light},
            {"aspect", crossed.state, Keywords{signal_state_names}},
            computed("ran_red", is_red(crossed.state)),
            {"at", crossed.at, "s"},
            {"shown_for", crossed.shown_for, "s"},
            {"speed", crossed.speed, "m/s"}};
}

/// An amber that a rule has timed begins.
struct AmberBegun {
    std::string name;
    std::string node;
    PieceId piece = 0;
    double asked = 0;                 ///< s to the line
    double time_to_line = 0;          ///< s, as it is
    double distance = 0;              ///< m
    double speed = 0;                 ///< m/s
    double react_within = 0;          ///< s
    std::optional<double> lead_gap{}; ///< m to a vehicle that has yet to cross the line
};

/// Its name is called `actor`, as in the `reaction` that follows.
inline Fields fields_of(AmberBegun& begun) {
    return {computed("event", "amber"),
            {"actor", begun.name},
            {"node", begun.node},
            {"piece", begun.piece},
            {"asked", begun.asked, "s"},
            {"time_to_line", begun.time_to_line, "s"},
            {"distance", begun.distance, "m"},
            {"speed", begun.speed, "m/s"},
            {"react_within", begun.react_within, "s"},
            {"lead_gap", begun.lead_gap, "m"}};
}

/// What the driver has made of such an amber.
struct StopOrGo {
    std::string name;
    std::string node;
    PieceId piece = 0;
    bool has_stopped = false;
    bool ran_red = false;
    double distance = 0; ///< m at which they stopped; negative beyond the line
};

inline Fields fields_of(StopOrGo& outcome) {
    return {computed("event", "stop_or_go"),
            {"actor", outcome.name},
            {"node", outcome.node},
            {"piece", outcome.piece},
            computed("decision", std::string_view(outcome.has_stopped ? "stop" : "go")),
            {"ran_red", outcome.ran_red},
            computed("distance", null_unless(outcome.has_stopped, outcome.distance), "m")};
}

} // namespace roadloom
