#pragma once

#include "service/session/session.hpp"

namespace roadloom {

/// Gives each drive of a session the same presses.
class ScriptedPresses : private SessionListener {
public:
    ScriptedPresses(Session& session, std::vector<Press> presses) : session_(session), presses_(std::move(presses)) {
        session_.add_listener(*this);
    }
    ScriptedPresses(const ScriptedPresses&) = delete;
    ScriptedPresses& operator=(const ScriptedPresses&) = delete;
    ~ScriptedPresses() override { session_.remove_listener(*this); }

private:
    void laid_out(const Run& /*run*/) override { are_given_ = false; }

    void starting(const Run& /*run*/) override {
        if (are_given_) // something else kept this drive from starting before
            return;
        for (const Press& press : presses_)
            session_.press(press);
        are_given_ = true;
    }

    Session& session_;
    std::vector<Press> presses_;
    bool are_given_ = false; // to the drive that is laid out
};

} // namespace roadloom
