#include "service/http/display_watch.hpp"

namespace roadloom::http {
namespace {

constexpr std::chrono::seconds longest_display_silence(3); // its page reports twice a second
constexpr std::chrono::milliseconds watch_interval(50);

/// What the experimenter has been told in one drive.
struct DisplayNews {
    std::uint64_t drive = 0;
    bool was_connected = false;
    bool is_told_missing = false;

    /// Empty where nothing has changed.
    std::string update(bool is_connected) {
        was_connected |= is_connected;
        if (std::exchange(is_told_missing, !is_connected) == !is_connected)
            return "";
        if (is_connected)
            return "The second display is connected.";
        return was_connected ? "warning: the second display has dropped out, and the drive goes on without it"
                             : "warning: the scenario uses the second display, but none is connected; open this "
                               "service's page /second on it";
    }
};

} // namespace

DisplayWatch::DisplayWatch(Session& session)
    : thread_([this, &session](const std::stop_token& stop) { keep_watch(session, stop); }) {}

void DisplayWatch::hear_from_display() {
    connected_until_ = Clock::now() + longest_display_silence;
}

bool DisplayWatch::is_connected() const {
    return Clock::now() < connected_until_.load();
}

void DisplayWatch::keep_watch(Session& session, const std::stop_token& stop) const {
    for (DisplayNews news; !stop.stop_requested(); std::this_thread::sleep_for(watch_interval)) {
        const std::shared_ptr<const PublishedState> published = session.published();
        const bool is_needed = uses_second_display(*published->network);
        session.set_trouble("second display",
                            is_needed && !is_connected() ? "the second display was not connected" : "");
        if (!is_under_way(published->phase) || !is_needed)
            continue;
        if (news.drive != published->drive->number)
            news = {.drive = published->drive->number};
        if (const std::string words = news.update(is_connected()); !words.empty())
            session.notice(words);
    }
}

} // namespace roadloom::http
