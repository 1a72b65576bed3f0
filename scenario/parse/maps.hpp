// OpenDRIVE files, as a scenario's nodes or in place of a scenario.
#pragma once

#include "scenario/parse/sections.hpp"

namespace roadloom {

/// Reads each file once, however many nodes name it, and not at all where the `earlier` revision has it.
class MapFiles {
public:
    MapFiles(ScenarioFiles& files, std::vector<Diagnostic>& diagnostics, const Network* earlier)
        : files_(files), diagnostics_(diagnostics), earlier_(earlier) {}

    MapDescription read(const YamlValue& file, const std::filesystem::path& folder);

private:
    ScenarioFiles& files_;
    std::vector<Diagnostic>& diagnostics_;
    const Network* earlier_;
    std::map<std::filesystem::path, std::shared_ptr<const Map>> maps_;
    std::size_t ports_ = 0; // each node gets its own
};

/// By its name, or by how it starts.
bool is_opendrive(std::string_view bytes, const std::filesystem::path& file);

/// One node, named after the file, with the start on it.
std::optional<Scenario> scenario_of_map(std::string_view bytes, const std::filesystem::path& file,
                                        std::vector<Diagnostic>& diagnostics, const Network* earlier);

} // namespace roadloom
