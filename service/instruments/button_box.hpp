#pragma once

#include "service/instruments/serial_line.hpp"

#include <bitset>
#include <thread>

namespace roadloom {

/// Each byte from a serial port is a press of the button with that `serial`, at the time when it came.
class ButtonBox : private SessionListener {
public:
    /// Throws InputError.
    ButtonBox(Session& session, SerialAddress address);
    ~ButtonBox() override;

private:
    void starting(const Run& /*run*/) override { line_.require(); }
    void listen(const std::stop_token& stop);
    void take(std::uint8_t code, Clock::time_point arrival);
    void tell_once(std::uint8_t code, const std::string& trouble);

    Session& session_;
    SerialLine line_;
    std::bitset<256> told_of_; // by code
    std::jthread thread_;
};

} // namespace roadloom
