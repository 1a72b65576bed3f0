// The fixed plan of one group of lights of one piece.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "instantiation/roadside/signal_phase.hpp"

namespace roadloom {

enum class SignalState { red, red_amber, green, amber, flashing, dark };
inline constexpr std::array<std::string_view, 6> signal_state_names{"red",   "red_amber", "green",
                                                                    "amber", "flashing",  "dark"};

inline constexpr double signal_flash_time = 0.5; ///< s for which a flashing lamp is lit, and then unlit

/// `time` in s, which decides whether a flashing lamp is lit.
Aspect aspect_of(SignalState state, double time, double amber_time);
SignalState state_of(Aspect aspect);

/// One state of a cycle, from its beginning to its end.
struct SignalInterval {
    SignalState state = SignalState::red;
    Range time; ///< s on the drive's clock
};

struct SignalTiming : SignalTimes {
    double lead = 0;       ///< s into its cycle at time 0
    bool is_given = false; ///< the times are the group's own

    SignalInterval interval_at(double time) const;
    Aspect aspect_at(double time) const;
};

/// Without an offset, each junction of each piece starts at its own point of the cycle.
SignalTiming timing_of(const Piece& piece, std::size_t group);

} // namespace roadloom
