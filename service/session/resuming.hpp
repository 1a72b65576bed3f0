#pragma once

#include "experiment/run.hpp"

#include <filesystem>

namespace roadloom {

/// The options with which a drive goes on with the participant's last run in a study: its seed, its group, its
/// attributes and its checkpoint. Throws InputError where there is no such run, or the design is another.
RunOptions resuming(const std::filesystem::path& study, const Network& network, RunOptions options);

} // namespace roadloom
