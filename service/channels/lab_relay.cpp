#include "service/channels/lab_relay.hpp"

namespace roadloom {

void relay_press(Session& session, TimedPress timed) {
    timed.press.time = session.drive_time(timed.moment);
    if (session.published()->phase != Phase::running || !(timed.press.time > 0))
        return;
    try {
        session.press(std::move(timed.press));
    } catch (const InputError& error) {
        session.notice(std::string("warning: a press is left out: ") + error.what());
    }
}

void relay_showing(Session& session, const FirstShowing& showing) {
    const double latency = session.drive_time(showing.moment) - showing.onset;
    session.report_onset({showing.stimulus, "screen", std::max(latency, 0.0)});
}

} // namespace roadloom
