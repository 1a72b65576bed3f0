#pragma once

#include <chrono>

namespace roadloom {

/// Lets one thread wait for a device, a time and other threads at once.
class WakeUp {
public:
    WakeUp();
    WakeUp(const WakeUp&) = delete;
    WakeUp& operator=(const WakeUp&) = delete;
    ~WakeUp();

    /// Ends the present wait, or else the next. It never waits itself.
    void call() const;
    /// `device` is a descriptor, or -1 for none. Returns whether it has hung up, or has the input that is awaited.
    bool wait(std::chrono::milliseconds at_most, int device = -1, bool awaits_input = false) const;

private:
    int descriptor_;
};

} // namespace roadloom
