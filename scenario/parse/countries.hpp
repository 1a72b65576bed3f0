// The files that describe countries.
#pragma once

#include "network/roads/country.hpp"
#include "scenario/yaml/yaml.hpp"

namespace roadloom {

/// `name` is a built-in one's, or the path of a file from `folder`. Null after a fault.
std::shared_ptr<const Country> read_country(const YamlValue& name, const std::filesystem::path& folder,
                                            ScenarioFiles& files, std::vector<Diagnostic>& diagnostics);

/// For a scenario that names none: Germany's signs, with the defaults of all else. Throws an InputError where the
/// built-in files cannot be read.
std::shared_ptr<const Country> unnamed_country(ScenarioFiles& files);

} // namespace roadloom
