#include "service/session/pace.hpp"

namespace roadloom {

void keep_pace(Session& session, const InputSource& source, const std::function<bool(const Moment&)>& goes_on) {
    constexpr std::chrono::milliseconds longest_catch_up(500);
    const Clock::duration step_time = clock_time(1 / session.options().run.drive.rate);
    for (Clock::time_point due = Clock::now() + step_time;; due += step_time) {
        std::this_thread::sleep_until(due);
        const std::shared_ptr<const Moment> moment = session.moment();
        if (!goes_on(*moment))
            return;
        const Clock::time_point now = Clock::now();
        const bool has_stepped = moment->phase == Phase::running && session.step(source(*moment, now));
        due = std::max(due, has_stepped ? now - longest_catch_up : now);
    }
}

} // namespace roadloom
