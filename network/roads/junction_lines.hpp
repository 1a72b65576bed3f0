// The colours of lines that lie on other roads than the lanes beside them, as in an area.
#pragma once

#include "network/roads/country.hpp"
#include "network/roads/road_model.hpp"

namespace roadloom {

/// Each line that has no colour yet gets its country's, by the traffic on either side of it.
void colour_junction_lines(RoadModel& model, const CountryMarkings& markings);

} // namespace roadloom
