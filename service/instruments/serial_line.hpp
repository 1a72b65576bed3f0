#pragma once

#include "service/instruments/serial_port.hpp"
#include "service/instruments/wake_up.hpp"
#include "service/session/session.hpp"

#include <atomic>

namespace roadloom {

/// The port of a box that may be unplugged. The experimenter is told, and it is opened again when it is back.
/// All but `wake` and `require` are for the box's one thread.
class SerialLine {
public:
    /// `name` is such as "button box". Throws InputError where it cannot be opened now.
    SerialLine(Session& session, const std::string& name, SerialAddress address, SerialPort::Use use);

    /// Null while the box is gone.
    const SerialPort* port() const { return port_ ? &*port_ : nullptr; }
    /// Until a byte can be read, the box goes or comes back, or `wake` is called; sometimes less.
    void wait();
    void wake() const { wake_up_.call(); }
    /// Closes the port, so that the box gets its old name when it is plugged in again.
    void lose();
    /// Throws InputError while the box is gone.
    void require() const;

private:
    void reopen();

    Session& session_;
    std::string label_; // for messages
    SerialAddress address_;
    SerialPort::Use use_;
    std::optional<SerialPort> port_;
    std::atomic<bool> is_there_ = true;
    Clock::time_point next_try_;
    WakeUp wake_up_;
};

} // namespace roadloom
