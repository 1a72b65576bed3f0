// What the lab's instruments tell a session.
#include "base/text.hpp"
#include "service/session/session_drive.hpp"

#include <fmt/format.h>

namespace roadloom {

void Session::add_listener(SessionListener& listener) {
    const std::lock_guard lock(step_mutex_);
    {
        const std::lock_guard notices(notice_mutex_);
        listeners_.push_back(&listener);
    }
    try {
        listener.laid_out(drive_->run);
    } catch (...) {
        const std::lock_guard notices(notice_mutex_);
        listeners_.pop_back();
        throw;
    }
}

void Session::remove_listener(SessionListener& listener) {
    const std::lock_guard lock(step_mutex_);
    const std::lock_guard notices(notice_mutex_);
    std::erase(listeners_, &listener);
}

double Session::drive_time(Clock::time_point moment) const {
    const std::shared_ptr<const PublishedState> state = published();
    const bool keeps_time = options_.is_live && state->phase == Phase::running;
    return state->frame->time + (keeps_time ? seconds_between(state->stepped_at, moment) : 0);
}

void Session::press(Press press) {
    const Clock::time_point now = Clock::now();
    const std::shared_ptr<const PublishedState> state = published();
    const std::vector<Button>& buttons = state->network->protocol.buttons;
    if (std::ranges::count(buttons, press.button, &Button::name) == 0) {
        std::vector<std::string> names;
        std::ranges::transform(buttons, std::back_inserter(names), &Button::name);
        throw InputError(fmt::format("the scenario has no button {}{}", in_quotes(press.button),
                                     spelling_hint(press.button, names)));
    }
    if (std::isinf(press.time) || !std::isfinite(press.value.value_or(0)))
        throw InputError("the time and the value of a press must be finite numbers");
    if (state->phase == Phase::ended || (std::isnan(press.time) && state->phase != Phase::running))
        throw PhaseError(fmt::format("the drive is not running, but {}", name_of(state->phase)));
    press.time = std::max(std::isnan(press.time) ? drive_time(now) : press.time, 0.0);
    inbox_.add({.presses = {std::move(press)}});
}

void Session::add_samples(std::vector<StreamSample> samples) {
    std::erase_if(samples, [](const StreamSample& sample) { return !std::isfinite(sample.time); });
    for (StreamSample& sample : samples) // as a study keeps them
        std::ranges::replace_if(
            sample.values, [](double value) { return std::isinf(value); }, NAN);
    if (is_under_way(published()->phase))
        inbox_.add({.samples = std::move(samples)});
}

void Session::report_onset(OnsetReport report) {
    if (is_under_way(published()->phase) && std::isfinite(report.latency))
        inbox_.add({.onsets = {std::move(report)}});
}

} // namespace roadloom
