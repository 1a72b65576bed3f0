#pragma once

#include "service/session/session.hpp"

#include <atomic>
#include <thread>

namespace roadloom::http {

/// Tells the experimenter when a drive lacks its second display. A display counts as connected while it keeps saying
/// so: a stream to a tablet that has left the network stays open for minutes.
class DisplayWatch {
public:
    /// The session must outlive it.
    explicit DisplayWatch(Session& session);

    /// Any thread may call these.
    void hear_from_display();
    bool is_connected() const;

private:
    void keep_watch(Session& session, const std::stop_token& stop) const;

    std::atomic<Clock::time_point> connected_until_{};
    std::jthread thread_; // last, as it uses the rest
};

} // namespace roadloom::http
