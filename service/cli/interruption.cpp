#include "service/cli/interruption.hpp"

#include <csignal>

namespace roadloom {
namespace {

volatile std::sig_atomic_t was_signalled = 0; // a handler can reach nothing else

extern "C" void note_signal(int /*number*/) {
    was_signalled = 1;
}

} // namespace

Interruption::Interruption()
    : interrupt_before_(std::signal(SIGINT, note_signal)), terminate_before_(std::signal(SIGTERM, note_signal)) {
    was_signalled = 0;
}

Interruption::~Interruption() {
    std::signal(SIGINT, interrupt_before_);
    std::signal(SIGTERM, terminate_before_);
    was_signalled = 0;
}

bool Interruption::is_asked_for() const {
    return was_signalled != 0;
}

} // namespace roadloom
