#pragma once

#include "scenario/model/scenario_files.hpp"

namespace roadloom {

/// The files that make a scenario whole at another place, itself among them. All lie in or below its new folder.
/// Its text stays as it is where the others can keep their places beside it. Else they go into a folder named after
/// it, and the paths in the text follow them. Throws InputError where another file is in the way there.
FileSet scenario_copy(const ScenarioSource& source, const std::filesystem::path& file);

} // namespace roadloom
