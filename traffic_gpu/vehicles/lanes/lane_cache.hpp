// The lanes of rigid nodes, which are the same in every piece. Each set is compiled once, and kept for as long as
// its road model lives. No result depends on what is kept. Any thread may call it.
#pragma once

#include "scenario/model/network.hpp"

#include <atomic>
#include <mutex>

namespace roadloom::traffic {

struct LaneSet;

class LaneCache {
public:
    /// Compiles all that it lacks of a network, so that no step has to.
    void prepare(const std::shared_ptr<const Network>& network);
    /// Of a rigid node.
    std::shared_ptr<const LaneSet> lanes_of(const std::shared_ptr<const Network>& network, std::size_t node);

    /// How many sets it has compiled so far.
    std::size_t compiled() const { return compiled_; }

private:
    struct Entry;

    std::mutex mutex_;                                      // never held while a set is compiled or freed
    std::map<const void*, std::shared_ptr<Entry>> entries_; // by road model
    std::atomic<std::size_t> compiled_ = 0;
};

} // namespace roadloom::traffic
