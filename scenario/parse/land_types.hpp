#pragma once

#include "network/land/land_type.hpp"
#include "scenario/model/scenario_files.hpp"
#include "scenario/yaml/yaml.hpp"

namespace roadloom {

/// From six hexadecimal digits.
std::optional<Colour> read_colour(const YamlValue& value);

/// Null where the file has errors, which are added to `diagnostics`.
std::shared_ptr<const LandType> read_land_type(ScenarioFiles& files, const std::filesystem::path& file,
                                               std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
