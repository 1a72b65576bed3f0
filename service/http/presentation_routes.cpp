#include "base/text.hpp"
#include "service/http/api.hpp"
#include "service/http/display_watch.hpp"
#include "service/http/picture_index.hpp"
#include "service/http/service_clock.hpp"
#include "service/session/presentation_json.hpp"

#include <fmt/format.h>

namespace roadloom::http {
namespace {

constexpr std::chrono::milliseconds presentation_poll(2); // a change reaches a client up to this late
constexpr std::chrono::seconds presentation_repeat(1);    // by which a client knows that the stream is alive

/// What a client needs to know before anything is shown.
Json needs_of(const Network& network, PictureIndex& pictures) {
    const std::vector<Task>& tasks = network.protocol.tasks;
    Json buttons = Json::array();
    for (const Button& button : network.protocol.buttons)
        buttons.push_back(button.name);
    return {{"second_display", uses_second_display(network)},
            {"search", std::ranges::count(tasks, TaskType::search, &Task::type) > 0},
            {"digits", std::ranges::any_of(tasks, &Task::repeats_digits)},
            {"buttons", buttons},
            {"pictures", pictures.keys_of(network)}};
}

/// The digit that an n-back has said last. An answer must name it, or a search beside it would take that for a ring.
std::optional<StimulusId> latest_digit(const Presentation& presentation, const Network& network) {
    const auto is_digit_of = [](const Task& task, const Sound& sound) {
        for (int digit = 0; digit <= 9; ++digit)
            if (const Sound said = sound_of_digit(task, digit);
                said.speech == sound.speech && said.file.path == sound.file.path)
                return true;
        return false;
    };
    std::optional<StimulusId> latest;
    for (const PlayedSound& played : presentation.sounds)
        for (const Task& task : network.protocol.tasks)
            if (presentation.wants_digit && task.repeats_digits && is_digit_of(task, played.sound))
                latest = played.id;
    return latest;
}

bool present_alike(const PublishedState& one, const PublishedState& other) {
    return one.frame->presentation == other.frame->presentation && one.phase == other.phase &&
           one.drive->number == other.drive->number && one.network == other.network;
}

class PresentationFeed {
public:
    explicit PresentationFeed(Session& session) : session_(session), watch_(session) {}

    Json present() { return describe(*session_.published()); }

    /// Polls the published state, so that a slow client cannot hold up a step.
    void push(const ByteSink& sink) {
        std::shared_ptr<const PublishedState> sent;
        for (Clock::time_point due;; std::this_thread::sleep_for(presentation_poll)) {
            const std::shared_ptr<const PublishedState> published = session_.published();
            const bool is_due = !sent || !present_alike(*sent, *published) || Clock::now() >= due;
            if (!sink(is_due ? fmt::format("data: {}\n\n", to_text(describe(*published))) : ""))
                return;
            if (is_due) {
                sent = published;
                due = Clock::now() + presentation_repeat;
            }
        }
    }

    Reply picture(const std::string& key) {
        const std::shared_ptr<const PublishedState> published = session_.published();
        pictures_.keys_of(*published->network); // the key may be from an earlier service
        const std::shared_ptr<const std::string> bytes = pictures_.bytes_of(key);
        if (!bytes)
            throw Refusal(404, "the scenario has no picture with the key " + in_quotes(key));
        return {*bytes, picture_type_of(*bytes)};
    }

    void hear_from_display() { watch_.hear_from_display(); }

private:
    /// A drive that waits has its first page ready, and one that was stopped keeps its last. Neither is presented.
    Json describe(const PublishedState& published) {
        const Clock::time_point now = Clock::now();
        Json all{{"drive", published.drive->number},
                 {"phase", name_of(published.phase)},
                 {"time", rounded(session_.drive_time(now))},
                 {"clock", rounded(clock_reading(now))},
                 {"second_display_connected", watch_.is_connected()},
                 {"uses", needs_of(*published.network, pictures_)}};
        const Presentation& shown = is_under_way(published.phase) ? *published.frame->presentation : *no_presentation();
        all.update(json_of(shown, [this](const MediaFile& file) { return pictures_.key_of(file); }));
        all["digit_stimulus"] = or_null(latest_digit(shown, *published.network));
        return all;
    }

    const Session& session_;
    PictureIndex pictures_;
    DisplayWatch watch_;
};

} // namespace

Routes presentation_routes(Session& session) {
    const auto feed = std::make_shared<PresentationFeed>(session);
    return {
        {"GET", "/api/v1/presentation", [feed](const Request&) -> Reply { return feed->present(); }},
        {"GET", "/api/v1/presentation/stream",
         [feed](const Request&) {
             Reply reply("", "text/event-stream");
             reply.stream = [feed](const ByteSink& sink) { feed->push(sink); };
             return reply;
         }},
        {"GET", "/api/v1/pictures/{key}", [feed](const Request& request) { return feed->picture(request.parts[0]); }},
        {"POST", "/api/v1/second_display", [feed](const Request&) -> Reply {
             feed->hear_from_display();
             return clock_now();
         }}};
}

} // namespace roadloom::http
