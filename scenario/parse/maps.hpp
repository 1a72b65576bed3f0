// An OpenDRIVE file in place of a scenario.
#pragma once

#include "scenario/parse/scenario.hpp"

namespace roadloom {

/// By its name, or by how it starts.
bool is_opendrive(std::string_view bytes, const std::filesystem::path& file);

/// One node, named after the file, with the start on it.
std::optional<Scenario> scenario_of_map(std::string_view bytes, const std::filesystem::path& file,
                                        std::vector<Diagnostic>& diagnostics, const Network* earlier);

} // namespace roadloom
