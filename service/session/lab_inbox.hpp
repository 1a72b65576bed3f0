#pragma once

#include "instantiation/presentation.hpp"

#include <mutex>

namespace roadloom {

/// Holds what the lab's instruments bring, from any thread, until a step takes it.
class LabInbox {
public:
    void add(LabInput input);
    /// All but the presses that lie after `time`, s.
    LabInput take(double time);
    void clear();

private:
    std::mutex mutex_;
    LabInput waiting_; // its presses are in the order of their times
};

} // namespace roadloom
