#pragma once

#include "experiment/rehearsal.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

/// So that trials can be driven on other computers. It comes back exactly.
Json packed(const RehearsedDrive& trial);
RehearsedDrive unpacked_trial(const Json& json);

/// What a rehearsal came to. `scenario` is its file, as the commands that repeat each finding should name it.
Json rehearsal_summary(const Network& network, const std::string& scenario, const RunOptions& options,
                       std::span<const RehearsedDrive> trials);

} // namespace roadloom
