#pragma once

#include <ctime>

namespace roadloom {

/// The processor time that the calling thread has had.
inline double thread_time_ms() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

} // namespace roadloom
