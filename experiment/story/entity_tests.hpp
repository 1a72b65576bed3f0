// The numbers that conditions compare.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

/// What is not a number meets none.
bool meets_threshold(Playing& playing, double value, const Threshold& threshold);

/// Those of the test's entities that meet it; none where it needs all and one does not.
/// `place` keeps the place that it names from call to call, if that cannot move.
std::vector<EntityIndex> entities_meeting(Playing& playing, const EntityTest& test, std::optional<FoundPlace>& place);

} // namespace roadloom
