#pragma once

#include "experiment/checkpoint.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

/// Exactly. The readers throw a std::exception for faulty data.
Json packed(const Checkpoint& checkpoint);
Checkpoint unpacked_checkpoint(const Json& json);

Json packed(const Resumption& resumption);
Resumption unpacked_resumption(const Json& json);

/// JSON has no word for what is infinite or no number, so those are texts.
Json packed_number(double number);
double unpacked_number(const Json& json);

} // namespace roadloom
