// Sends every step and every event of a session to Lab Streaming Layer.
#pragma once

#include "service/instruments/lsl_library.hpp"
#include "service/session/session.hpp"

namespace roadloom {

/// The library queues what it is given and sends it on threads of its own, so a slow reader holds up no step.
class LslOutlets : public SessionListener {
public:
    /// The streams are `name` and "`name` events". Throws InputError where they cannot be offered.
    LslOutlets(Session& session, const std::string& name);
    LslOutlets(const LslOutlets&) = delete;
    LslOutlets& operator=(const LslOutlets&) = delete;
    ~LslOutlets() override;

    void stepped(const Frame& frame) override;
    void happened(const Json& /*event*/) override { send_events(); }
    void ended(const Run& /*run*/, const DriveInfo& /*drive*/) override { send_events(); }

private:
    void send_events();

    Session& session_;
    const LslLibrary& lsl_;
    LslHandle<LslLibrary::Outlet> steps_;
    LslHandle<LslLibrary::Outlet> events_;
    std::uint64_t last_sent_; // of the session's log, which also has starts, ends and notices
};

} // namespace roadloom
