#include "service/instruments/trigger_box.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_waiting_markers = 256; // only a drive that is faster than the clock gets so far ahead
constexpr double late_marker = 0.1;               // s of waiting, from which the experimenter is told

} // namespace

TriggerBox::TriggerBox(Session& session, SerialAddress address, Clock::duration pulse)
    : session_(session), line_(session, "trigger box", std::move(address), SerialPort::Use::writing), pulse_(pulse),
      thread_([this](const std::stop_token& stop) { work(stop); }) {
    session_.add_listener(*this);
}

TriggerBox::~TriggerBox() {
    session_.remove_listener(*this);
}

void TriggerBox::happened(const Json& event) {
    if (event["event"] != "marker")
        return;
    if (const std::lock_guard lock(mutex_); waiting_.size() < most_waiting_markers)
        waiting_.push_back({event["code"].get<std::uint8_t>(), Clock::now()});
    else
        ++lost_;
    line_.wake();
}

void TriggerBox::work(const std::stop_token& stop) {
    const std::stop_callback waking(stop, [this] { line_.wake(); });
    for (bool is_last_round = false; !is_last_round;) {
        line_.wait();
        is_last_round = stop.stop_requested();
        if (!is_cleared_)
            set_lines(0);
        while (const std::optional<Marker> marker = take_next())
            send(*marker);
        if (line_.port() != nullptr || is_last_round)
            tell_of_lost();
    }
}

std::optional<TriggerBox::Marker> TriggerBox::take_next() {
    const std::lock_guard lock(mutex_);
    if (waiting_.empty())
        return std::nullopt;
    const Marker next = waiting_.front();
    waiting_.pop_front();
    return next;
}

/// One that the box cannot take is dropped, as later it would mark the wrong moment.
void TriggerBox::send(const Marker& marker) {
    const double delay = seconds_between(marker.due, Clock::now());
    if (!set_lines(marker.code)) {
        ++lost_;
        return;
    }
    set_lines(0);
    if (!std::exchange(is_behind_, delay > late_marker) && is_behind_)
        session_.notice(fmt::format("warning: marker {} went to the trigger box {:.0f} ms late; each one before it "
                                    "takes two pulses' time",
                                    marker.code, 1000 * delay));
}

/// And holds them for a pulse.
bool TriggerBox::set_lines(std::uint8_t code) {
    if (line_.port() == nullptr)
        return false;
    if (!line_.port()->write(code)) {
        line_.lose();
        return false;
    }
    is_cleared_ = code == 0;
    std::this_thread::sleep_for(pulse_);
    return true;
}

void TriggerBox::tell_of_lost() {
    if (const std::size_t lost = lost_.exchange(0); lost > 0)
        session_.notice(fmt::format("warning: {} marker{} did not reach the trigger box", lost, lost == 1 ? "" : "s"));
}

} // namespace roadloom
