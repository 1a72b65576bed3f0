#include "service/instruments/button_box.hpp"

#include <fmt/format.h>

namespace roadloom {

ButtonBox::ButtonBox(Session& session, SerialAddress address)
    : session_(session), line_(session, "button box", std::move(address), SerialPort::Use::reading),
      thread_([this](const std::stop_token& stop) { listen(stop); }) {
    session_.add_listener(*this);
}

ButtonBox::~ButtonBox() {
    session_.remove_listener(*this);
}

void ButtonBox::listen(const std::stop_token& stop) {
    const std::stop_callback waking(stop, [this] { line_.wake(); });
    std::array<std::uint8_t, 64> codes{};
    while (!stop.stop_requested()) {
        line_.wait();
        const Clock::time_point arrival = Clock::now();
        if (line_.port() == nullptr)
            continue;
        const std::optional<std::size_t> count = line_.port()->read(codes);
        if (!count)
            line_.lose();
        for (const std::uint8_t code : std::span(codes).first(count.value_or(0)))
            take(code, arrival);
    }
}

void ButtonBox::take(std::uint8_t code, Clock::time_point arrival) {
    const std::shared_ptr<const PublishedState> published = session_.published();
    const std::vector<Button>& buttons = published->network->protocol.buttons;
    const auto pressed = std::ranges::find(buttons, std::optional<int>(code), &Button::serial);
    if (pressed == buttons.end()) {
        tell_once(code, fmt::format("which no button has; to use it, give one `serial: {}`", code));
        return;
    }
    try {
        if (published->phase == Phase::running)
            session_.press({pressed->name, session_.drive_time(arrival)});
    } catch (const PhaseError&) { // the drive has just ended
    } catch (const InputError& error) {
        tell_once(code, "but " + error.diagnostics().front().message);
    }
}

void ButtonBox::tell_once(std::uint8_t code, const std::string& trouble) {
    if (told_of_[code])
        return;
    told_of_.set(code);
    session_.notice(fmt::format("The button box sent {}, {}.", code, trouble));
}

} // namespace roadloom
