// Post-encroachment time. docs/tables.md defines it.
#pragma once

#include "records/replay/playback.hpp"

namespace roadloom {

/// The least time in s between the car's and an actor's covering the same ground, from its `stage` event to the step
/// `last`. Nothing for an actor that does not cross, or where they share no ground.
std::optional<double> post_encroachment_time(Playback& playback, const StoredEvent& stage, std::uint64_t last);

} // namespace roadloom
