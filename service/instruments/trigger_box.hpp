#pragma once

#include "service/instruments/serial_line.hpp"

#include <deque>
#include <thread>

namespace roadloom {

/// Writes each marker to a serial port as a byte, and then 0, on a thread of its own.
class TriggerBox : private SessionListener {
public:
    /// A code stands for `pulse`, and 0 for at least as long. Throws InputError.
    TriggerBox(Session& session, SerialAddress address, Clock::duration pulse);
    /// It first sends the markers that wait.
    ~TriggerBox() override;

private:
    struct Marker {
        std::uint8_t code = 0;
        Clock::time_point due;
    };

    void starting(const Run& /*run*/) override { line_.require(); }
    void happened(const Json& event) override;
    void work(const std::stop_token& stop);
    std::optional<Marker> take_next();
    void send(const Marker& marker);
    bool set_lines(std::uint8_t code);
    void tell_of_lost();

    Session& session_;
    SerialLine line_;
    Clock::duration pulse_;
    std::mutex mutex_;
    std::deque<Marker> waiting_;
    std::atomic<std::size_t> lost_ = 0; // markers that were not sent, since the experimenter was last told
    bool is_cleared_ = true;            // else the box went in the middle of a pulse
    bool is_behind_ = false;            // the last marker went out late
    std::jthread thread_;
};

} // namespace roadloom
