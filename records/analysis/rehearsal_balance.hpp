// Whether simulated participants have met the cells of a design equally often.
#pragma once

#include "experiment/rehearsal.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

/// `cells`, with how often each group has met each at each place, and `unbalanced`, with a sentence for each fault.
Json balance_of(const Network& network, std::span<const RehearsedDrive> drives);

} // namespace roadloom
