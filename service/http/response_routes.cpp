#include "base/text.hpp"
#include "records/formats/json_reading.hpp"
#include "service/http/api.hpp"
#include "service/http/service_clock.hpp"

#include <fmt/format.h>

namespace roadloom::http {
namespace {

constexpr double oldest_press = 60;      // s; an older time stamp is from another clock
constexpr double clock_tolerance = 1;    // s by which a client's estimate of the service's clock may be ahead
constexpr std::size_t remembered = 1000; // presses and onsets, far more than come in `oldest_press`
constexpr std::array<std::string_view, 3> onset_devices{"sound", "screen", "second"};

/// A client that gets no answer sends its request again, and must not count twice.
class Receipts {
public:
    /// Gives the earlier answer where there is one. If `act` throws, nothing is remembered.
    Json once(const std::string& key, const std::function<Json()>& act) {
        const std::lock_guard lock(mutex_);
        if (const auto known = std::ranges::find(answers_, key, &Receipt::key); known != answers_.end())
            return known->answer;
        answers_.push_back({key, act()});
        if (answers_.size() > remembered)
            answers_.pop_front();
        return answers_.back().answer;
    }

private:
    struct Receipt {
        std::string key;
        Json answer;
    };

    std::mutex mutex_;
    std::deque<Receipt> answers_;
};

const Json& needed_in(const Json& body, const char* key) {
    if (!body.contains(key))
        throw InputError(fmt::format("the request needs '{}'", key));
    return body[key];
}

StimulusId stimulus_in(const Json& json) {
    const std::uint64_t id = whole_number_in(json, "stimulus");
    if (id > std::numeric_limits<StimulusId>::max())
        throw InputError(fmt::format("there is no stimulus {}", id));
    return static_cast<StimulusId>(id);
}

/// Ids of stimuli begin anew in each drive, so a late request must not reach the next.
void check_drive(const Json& body, const PublishedState& published) {
    if (body.contains("drive") && whole_number_in(body["drive"], "drive") != published.drive->number)
        throw PhaseError(fmt::format("it is meant for drive {}, but this is drive {}", to_text(body["drive"]),
                                     published.drive->number));
}

/// s before `now`
double age_of_press(const Json& body, Clock::time_point now) {
    if (body.contains("clock")) {
        const double age = clock_reading(now) - number_in(body["clock"], "clock");
        if (age < -clock_tolerance || age > oldest_press)
            throw InputError(fmt::format("clock must lie in the last {} s of the service's clock, which is at {:.3f}",
                                         oldest_press, clock_reading(now)));
        return std::max(age, 0.0);
    }
    const double age = number_in(body.value("ago", Json(0)), "ago");
    if (age < 0 || age > oldest_press)
        throw InputError(fmt::format("ago must be from 0 to {} s", oldest_press));
    return age;
}

/// s of the drive. One that is given outright may lie ahead, also of the start.
double time_of_press(const Session& session, const Json& body, Clock::time_point now) {
    if (body.count("time") + body.count("ago") + body.count("clock") > 1)
        throw InputError("a press takes only one of time, ago and clock");
    const Phase phase = session.published()->phase;
    if (phase == Phase::ended || (phase != Phase::running && !body.contains("time")))
        throw PhaseError(fmt::format("the drive is not running, but {}", name_of(phase)));
    if (!body.contains("time"))
        return std::max(session.drive_time(now - clock_time(age_of_press(body, now))), 0.0);
    const double time = number_in(body["time"], "time");
    if (time < 0)
        throw InputError("time must not be negative");
    return time;
}

Json take_press(Session& session, Receipts& receipts, const Request& request) {
    const Clock::time_point now = Clock::now();
    const Json body = parse_json(request.body);
    check_keys(body, "a press", {"button", "value", "stimulus", "drive", "time", "ago", "clock"});
    Press press{.button = text_in(needed_in(body, "button"), "button"),
                .stimulus = stimulus_in(body.value("stimulus", Json(0U)))};
    if (body.contains("value"))
        press.value = number_in(body["value"], "value");
    const auto hand_in = [&]() -> Json {
        check_drive(body, *session.published());
        press.time = time_of_press(session, body, now);
        session.press(press);
        return {{"time", rounded(press.time)}};
    };
    if (!body.contains("clock"))
        return hand_in();
    return receipts.once(
        fmt::format("press {} {} {}", number_in(body["clock"], "clock"), press.value.value_or(NAN), press.button),
        hand_in);
}

Json take_onset(Session& session, Receipts& receipts, const Request& request) {
    const Json body = parse_json(request.body);
    check_keys(body, "an onset", {"stimulus", "device", "latency", "drive"});
    const OnsetReport report{stimulus_in(needed_in(body, "stimulus")), text_in(needed_in(body, "device"), "device"),
                             number_in(needed_in(body, "latency"), "latency")};
    if (std::ranges::count(onset_devices, report.device) == 0)
        throw InputError("device must be sound, screen or second, but is " + in_quotes(report.device));
    if (report.stimulus == 0 || report.latency < 0)
        throw InputError("stimulus counts from 1, and latency must not be negative");
    const std::shared_ptr<const PublishedState> published = session.published();
    check_drive(body, *published);
    if (!is_under_way(published->phase))
        throw PhaseError("no drive is going on");
    return receipts.once(fmt::format("onset {} {} {}", published->drive->number, report.stimulus, report.device),
                         [&]() -> Json {
                             session.report_onset(report);
                             return {{"latency", rounded(report.latency)}};
                         });
}

} // namespace

Routes response_routes(Session& session) {
    const auto receipts = std::make_shared<Receipts>();
    return {{"GET", "/api/v1/clock", [](const Request&) -> Reply { return clock_now(); }},
            {"POST", "/api/v1/presses",
             [&session, receipts](const Request& request) -> Reply { return take_press(session, *receipts, request); }},
            {"POST", "/api/v1/onsets", [&session, receipts](const Request& request) -> Reply {
                 return take_onset(session, *receipts, request);
             }}};
}

} // namespace roadloom::http
