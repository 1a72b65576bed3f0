#include "service/instruments/serial_port.hpp"

#include "base/diagnostic.hpp"

#include <fcntl.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <map>
#include <system_error>

namespace roadloom {
namespace {

const std::map<int, speed_t>& serial_speeds() {
    static const std::map<int, speed_t> speeds{
        {300, B300},       {600, B600},       {1200, B1200},     {2400, B2400},       {4800, B4800},
        {9600, B9600},     {19200, B19200},   {38400, B38400},   {57600, B57600},     {115200, B115200},
        {230400, B230400}, {460800, B460800}, {921600, B921600}, {1000000, B1000000}, {2000000, B2000000}};
    return speeds;
}

[[noreturn]] void refuse_port(int error) {
    switch (error) {
    case ENOENT:
        throw InputError("there is no such device; those that are plugged in are in /dev/serial/by-id");
    case EACCES:
        throw InputError("this user may not open it; on Debian and Ubuntu, join the group dialout");
    case ENOTTY:
    case EISDIR:
        throw InputError("it is no serial port");
    case EBUSY:
    case EWOULDBLOCK:
        throw InputError("another program is using it");
    default:
        throw InputError(std::generic_category().message(error));
    }
}

/// False, with errno set, where it fails.
bool make_raw(int descriptor, speed_t speed) {
    termios settings{};
    if (tcgetattr(descriptor, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    settings.c_iflag = IGNBRK; // and no flow control, for which 17 and 19 would not be codes
    settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~static_cast<tcflag_t>(CSTOPB | CRTSCTS);
    return cfsetspeed(&settings, speed) == 0 && tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

/// An FTDI adapter otherwise holds bytes back for up to 16 ms. Other drivers may not know the request.
void ask_for_low_latency(int descriptor) {
    serial_struct settings{};
    if (ioctl(descriptor, TIOCGSERIAL, &settings) != 0)
        return;
    settings.flags |= ASYNC_LOW_LATENCY;
    ioctl(descriptor, TIOCSSERIAL, &settings);
}

/// Two readers would each get some of the bytes. Those that have come before are stale.
bool become_only_reader(int descriptor) {
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 && tcflush(descriptor, TCIFLUSH) == 0;
}

} // namespace

std::vector<int> baud_rates() {
    std::vector<int> rates;
    for (const auto& [rate, speed] : serial_speeds())
        rates.push_back(rate);
    return rates;
}

SerialPort::SerialPort(const SerialAddress& address, Use use) {
    const speed_t speed = serial_speeds().at(address.baud);
    const bool reads = use == Use::reading;
    descriptor_ = open(address.device.c_str(), (reads ? O_RDONLY : O_WRONLY) | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor_ < 0)
        refuse_port(errno);
    if ((reads && !become_only_reader(descriptor_)) || !make_raw(descriptor_, speed)) {
        const int error = errno;
        close(descriptor_);
        refuse_port(error);
    }
    if (reads)
        ask_for_low_latency(descriptor_);
}

SerialPort::~SerialPort() {
    close(descriptor_);
}

std::optional<std::size_t> SerialPort::read(std::span<std::uint8_t> bytes) const {
    const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
    if (count > 0)
        return static_cast<std::size_t>(count);
    return count < 0 && (errno == EAGAIN || errno == EINTR) ? std::optional<std::size_t>(0) : std::nullopt;
}

bool SerialPort::write(std::uint8_t byte) const {
    if (::write(descriptor_, &byte, 1) == 1)
        return true;
    tcflush(descriptor_, TCOFLUSH); // else closing waits for a device that takes nothing
    return false;
}

} // namespace roadloom
