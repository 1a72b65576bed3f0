#include "service/instruments/wake_up.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <system_error>

namespace roadloom {

WakeUp::WakeUp() : descriptor_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)) {
    if (descriptor_ < 0)
        throw std::system_error(errno, std::generic_category(), "eventfd");
}

WakeUp::~WakeUp() {
    close(descriptor_);
}

void WakeUp::call() const {
    eventfd_write(descriptor_, 1);
}

bool WakeUp::wait(std::chrono::milliseconds at_most, int device, bool awaits_input) const {
    std::array<pollfd, 2> watched{{{descriptor_, POLLIN, 0}, {device, awaits_input ? short{POLLIN} : short{0}, 0}}};
    poll(watched.data(), watched.size(), static_cast<int>(at_most.count()));
    if (eventfd_t calls = 0; watched[0].revents != 0)
        eventfd_read(descriptor_, &calls);
    return watched[1].revents != 0;
}

} // namespace roadloom
