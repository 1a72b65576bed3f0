// Recorded motion as an OpenSCENARIO file.
#pragma once

#include "records/exports/entity_track.hpp"

namespace roadloom {

struct TrackScenario {
    std::string description;
    std::string date;      ///< as in 2024-05-31T12:00:00Z
    std::string road_file; ///< from the scenario's folder
    double duration = 0;   ///< s
    /// The first is the driver's car. Names differ.
    std::vector<EntityTrack> tracks;
};

/// Version 1.2. Each stay of an entity is a timed polyline, before which it is added and after which it is deleted.
std::string openscenario_text(const TrackScenario& scenario);

} // namespace roadloom
