#include "service/http/api.hpp"
#include "service/session/requests.hpp"

#include <fmt/format.h>

#include <charconv>

namespace roadloom::http {
namespace {

constexpr std::chrono::milliseconds poll_interval(25); // events reach a client up to this late
constexpr int polls_per_state = 4;                     // which gives the ten states a second that the manual promises

/// A browser that reconnects sends the header; it is later than the address's own `after`.
std::uint64_t last_seen(const Session& session, const Request& request) {
    const auto header = request.headers.find("last-event-id");
    const auto parameter = request.query.find("after");
    if (header == request.headers.end() && parameter == request.query.end())
        return session.log().last_id();
    const std::string& text = header != request.headers.end() ? header->second : parameter->second;
    std::uint64_t id = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), id).ptr != text.data() + text.size())
        throw InputError("an event's id is a whole number");
    return id <= session.log().last_id() ? id : 0; // or else it is from an earlier service
}

} // namespace

/// Polls the event log, so that a slow client cannot hold up a step.
Reply event_stream(const Session& session, const Request& request) {
    Reply reply("", "text/event-stream");
    reply.stream = [&session, first = last_seen(session, request)](const ByteSink& sink) {
        std::uint64_t sent = first;
        std::string text = "retry: 1000\n\n";
        for (std::uint64_t polls = 0;; ++polls, text.clear()) {
            for (const auto& [id, json] : session.log().after(sent)) {
                text += fmt::format("id: {}\ndata: {}\n\n", id, *json);
                sent = id;
            }
            if (polls % polls_per_state == 0)
                text += fmt::format("event: state\ndata: {}\n\n", to_text(state_of(session)));
            if (!sink(text))
                return;
            std::this_thread::sleep_for(poll_interval);
        }
    };
    return reply;
}

} // namespace roadloom::http
