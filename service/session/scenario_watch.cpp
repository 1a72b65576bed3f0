#include "service/session/scenario_watch.hpp"

#include <fmt/format.h>

namespace roadloom {

ScenarioWatch::ScenarioWatch(Session& session, std::filesystem::path file)
    : session_(session), file_(std::move(file)), source_(session.published()->scenario->source),
      thread_([this](const std::stop_token& stop) { watch(stop); }) {}

ScenarioWatch::Stamps ScenarioWatch::stamps() const {
    Stamps all;
    const auto add = [&](const std::filesystem::path& file) {
        std::error_code ignored;
        all.emplace_back(std::filesystem::last_write_time(file, ignored), std::filesystem::file_size(file, ignored));
    };
    add(file_);
    for (const auto& [file, bytes] : source_.files)
        if (file.is_absolute())
            add(file);
    return all;
}

/// It polls, as editors replace files in many ways and network drives send no notifications. A file that is still being
/// written is left alone. The first look is a full one, as the file may have changed since it was loaded.
void ScenarioWatch::watch(const std::stop_token& stop) {
    constexpr std::chrono::milliseconds poll_interval(100); // with less, a file may be read while it is being saved
    constexpr std::uint64_t polls_per_retry = 10;           // each retry loads the whole scenario
    Stamps applied;
    std::uint64_t polls = 0;
    for (Stamps before = stamps(); !stop.stop_requested(); ++polls) {
        std::this_thread::sleep_for(poll_interval);
        const Stamps now = stamps();
        // A faulty scenario is tried again once a second, as a file that it lacks may come.
        if (now == before && (now != applied || (!fault_.empty() && polls % polls_per_retry == 0))) {
            if (std::exchange(applied, now) != now)
                fault_.clear();
            apply();
        }
        before = now;
    }
}

void ScenarioWatch::apply() {
    try {
        const LoadedNetwork loaded = load_network(file_, session_.published()->scenario.get());
        const ScenarioSource& source = loaded.network->source;
        const bool is_known = have_same_bytes(source, source_);
        source_ = source;
        fault_.clear();
        if (is_known)
            return;
        if (have_same_bytes(source, session_.published()->scenario->source))
            return session_.withdraw_saved();
        for (const Diagnostic& warning : loaded.warnings)
            session_.notice(to_string(warning));
        session_.notice(session_.take_saved(loaded.network));
    } catch (const std::exception& error) {
        if (std::exchange(fault_, error.what()) == error.what())
            return;
        session_.notice(
            fmt::format("{}\nThe edit of {} is refused; the drive goes on as it was.", error.what(), file_.string()));
    }
}

} // namespace roadloom
