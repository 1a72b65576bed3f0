// The clock against which a client sets its own time stamps.
#pragma once

#include "service/session/published_state.hpp"

namespace roadloom::http {

/// s on the machine's monotonic clock, which is never set.
inline double clock_reading(Clock::time_point moment) {
    return seconds_between({}, moment);
}

inline Json clock_now() {
    return {{"clock", rounded(clock_reading(Clock::now()))}};
}

} // namespace roadloom::http
