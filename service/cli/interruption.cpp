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

Interruption::Interruption()
    : interrupt_before_(std::signal(SIGINT, note_signal)), terminate_before_(std::signal(SIGTERM, note_signal)) {
    was_signalled = false;
}

Interruption::~Interruption() {
    std::signal(SIGINT, interrupt_before_);
    std::signal(SIGTERM, terminate_before_);
    was_signalled = false;
}

bool Interruption::is_asked_for() const {
    return was_signalled;
}

} // namespace roadloom
