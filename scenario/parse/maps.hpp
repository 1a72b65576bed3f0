// An OpenDRIVE file in place of a scenario.
#pragma once

#include "scenario/parse/keys.hpp"

namespace roadloom {

/// By its name, or by how it starts.
bool is_opendrive(std::string_view bytes, const std::filesystem::path& file);

/// A fault is noted, and leaves the description without a map.
void load_map_file(const Given<std::filesystem::path>& file, MapDescription& description, ScenarioReading& reading);

/// That which most of its roads keep to.
Side usual_side(const Map& map);

/// Its node is named after the file, has the start, and lacks its shape.
Scenario scenario_of_one_node(const std::filesystem::path& file);

/// One node, named after the file, with the start on it.
std::optional<Scenario> scenario_of_map(std::string_view bytes, const std::filesystem::path& file,
                                        std::vector<Diagnostic>& diagnostics, const Network* earlier);

} // namespace roadloom
