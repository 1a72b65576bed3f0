#include "service/session/scenario_watch.hpp"

#include <fmt/format.h>

namespace roadloom {

ScenarioWatch::ScenarioWatch(Session& session, std::filesystem::path file)
    : session_(session), file_(std::move(file)), source_(session.moment()->scenario->source),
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

/// It polls, as editors replace files in many ways and network drives send no news. A file that is still being
/// written is left alone. The first look is a full one, as the file may have changed since it was loaded.
void ScenarioWatch::watch(const std::stop_token& stop) {
    Stamps applied;
    for (Stamps before = stamps(); !stop.stop_requested();) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        const Stamps now = stamps();
        if (now == before && now != applied) {
            applied = now;
            apply();
        }
        before = now;
    }
}

void ScenarioWatch::apply() {
    try {
        const LoadedNetwork loaded = load_network(file_);
        const ScenarioSource& source = loaded.network->source;
        const bool is_known = have_same_bytes(source, source_);
        source_ = source;
        if (is_known || have_same_bytes(source, session_.moment()->scenario->source))
            return;
        const EditOutcome outcome = session_.edit({.network = loaded.network});
        for (const Diagnostic& warning : loaded.warnings)
            session_.notice(to_string(warning));
        for (const std::string& warning : outcome.warnings)
            session_.notice("warning: " + warning);
        session_.notice(fmt::format("The edit of {} holds from piece {} on.", file_.string(), outcome.from_piece));
    } catch (const std::exception& error) {
        session_.notice(
            fmt::format("{}\nThe edit of {} is refused; the drive goes on as it was.", error.what(), file_.string()));
    }
}

} // namespace roadloom
