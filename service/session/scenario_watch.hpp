#pragma once

#include "service/session/session.hpp"

namespace roadloom {

/// While it lives, saving a scenario or a file that it refers to edits the session. A notice says what came of it.
class ScenarioWatch {
public:
    ScenarioWatch(Session& session, std::filesystem::path file);

private:
    using Stamps = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;

    Stamps stamps() const;
    void watch(const std::stop_token& stop);
    void apply();

    Session& session_;
    std::filesystem::path file_;
    ScenarioSource source_; // as last read
    std::string fault_;     // why the last reading failed
    std::jthread thread_;
};

} // namespace roadloom
