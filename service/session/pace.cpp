#include "service/session/pace.hpp"

namespace roadloom {

void keep_pace(Session& session, const InputSource& source, const std::function<bool(const PublishedState&)>& goes_on) {
    constexpr std::chrono::milliseconds longest_catch_up(500); // with more, the car races on after a stall
    const Clock::duration step_time = clock_time(1 / session.options().run.drive.rate);
    for (Clock::time_point due = Clock::now() + step_time;; due += step_time) {
        std::this_thread::sleep_until(due);
        const std::shared_ptr<const PublishedState> published = session.published();
        if (!goes_on(*published))
            return;
        const Clock::time_point now = Clock::now();
        const bool has_stepped = published->phase == Phase::running && session.step(source(*published, now), due);
        due = std::max(due, has_stepped ? now - longest_catch_up : now);
    }
}

} // namespace roadloom
