#pragma once

#include <SDL.h>

#include <chrono>
#include <mutex>
#include <thread>
#include <vector>

namespace roadloom {

/// Keeps other threads from SDL's joysticks.
class JoystickLock {
public:
    JoystickLock() { SDL_LockJoysticks(); }
    JoystickLock(const JoystickLock&) = delete;
    JoystickLock& operator=(const JoystickLock&) = delete;
    ~JoystickLock() { SDL_UnlockJoysticks(); }
};

/// Reads the open joysticks each millisecond on a thread of its own, as SDL drops the time that Linux gives a press.
/// So a press is timed finer than a picture or a step, and a short one is not missed.
class ButtonWatch {
public:
    struct Down {
        SDL_JoystickID joystick = 0;
        int button = 0;
        std::chrono::steady_clock::time_point moment;
    };

    ButtonWatch();
    ~ButtonWatch();

    /// Those since the last call, in order.
    std::vector<Down> take();

private:
    static int note(void* watch, SDL_Event* event);

    std::mutex mutex_;
    std::vector<Down> downs_;
    std::jthread thread_;
};

} // namespace roadloom
