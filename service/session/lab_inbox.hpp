#pragma once

#include "instantiation/presentation.hpp"
#include "scenario/model/design.hpp"

#include <map>
#include <mutex>

namespace roadloom {

/// Holds what the lab's instruments bring, from any thread, until a step takes it.
class LabInbox {
public:
    void add(LabInput input);
    /// An empty one says that the device works again.
    void set_trouble(const std::string& device, const std::string& trouble);
    /// All but the presses that lie after `time`, s. A trouble that lasts comes again for each new `trial`.
    LabInput take(double time, TrialSlot trial);
    /// As a drive is laid out. The troubles that last stay.
    void clear();
    /// As it starts: what has been mended meanwhile does not concern it.
    void forget_past_troubles();

private:
    void repeat_troubles();

    std::mutex mutex_;
    std::map<std::string, std::string> troubles_; // by device
    TrialSlot trial_ = 0;
    LabInput waiting_; // its presses are in the order of their times
};

} // namespace roadloom
