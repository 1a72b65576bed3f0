#include "service/instruments/serial_line.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::chrono::milliseconds reopening_interval(200);

} // namespace

SerialLine::SerialLine(Session& session, const std::string& name, SerialAddress address, SerialPort::Use use)
    : session_(session), label_(fmt::format("{} at {}", name, address.device.string())), address_(std::move(address)),
      use_(use) {
    try {
        port_.emplace(address_, use_);
    } catch (const InputError& error) {
        throw InputError(fmt::format("cannot open the {}: {}", label_, error.diagnostics().front().message));
    }
}

void SerialLine::wait() {
    const bool reads = use_ == SerialPort::Use::reading;
    // A reader learns from the read that the box is gone, after its last bytes.
    if (wake_up_.wait(reopening_interval, port_ ? port_->descriptor() : -1, reads) && !reads)
        lose();
    if (!port_ && Clock::now() >= next_try_)
        reopen();
}

void SerialLine::lose() {
    is_there_ = false;
    port_.reset();
    next_try_ = Clock::now() + reopening_interval;
    session_.set_trouble(label_, fmt::format("the {} was gone", label_));
    session_.notice(fmt::format("warning: the {} is gone; plug it in again", label_));
}

void SerialLine::require() const {
    if (!is_there_)
        throw InputError(fmt::format("the {} is gone; plug it in again before the drive starts", label_));
}

void SerialLine::reopen() {
    next_try_ = Clock::now() + reopening_interval;
    try {
        port_.emplace(address_, use_);
    } catch (const InputError&) { // it is not back yet
        return;
    }
    is_there_ = true;
    session_.set_trouble(label_, "");
    session_.notice(fmt::format("The {} is back.", label_));
}

} // namespace roadloom
