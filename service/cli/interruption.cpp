#include "service/cli/interruption.hpp"

#include <atomic>
#include <csignal>

namespace roadloom {
namespace {

std::atomic<bool> was_signalled = false; // a handler can reach nothing else

extern "C" void note_signal(int /*number*/) {
    was_signalled = true;
}

} // namespace

Interruption::Interruption() {
    was_signalled = false;
    handle(SIGINT, note_signal);
    handle(SIGTERM, note_signal);
    handle(SIGPIPE, SIG_IGN);
    if (handle(SIGHUP, note_signal) == SIG_IGN) // under nohup
        std::signal(SIGHUP, SIG_IGN);
}

Interruption::~Interruption() {
    for (const auto& [signal, handler] : before_)
        std::signal(signal, handler);
    was_signalled = false;
}

Interruption::Handler Interruption::handle(int signal, Handler handler) {
    return before_.emplace_back(signal, std::signal(signal, handler)).second;
}

bool Interruption::is_asked_for() const {
    return was_signalled;
}

} // namespace roadloom
