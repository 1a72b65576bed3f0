// How one road user moved, in as few poses as tell it.
#pragma once

#include "base/vector.hpp"
#include "scenario/model/entity_kind.hpp"

#include <string>
#include <vector>

namespace roadloom {

struct TrackPose {
    double time = 0;    ///< s from the start of the export
    Vec3 position;      ///< m: on the ground, under the middle of its box
    double heading = 0; ///< rad
    double speed = 0;   ///< m/s
};

struct EntityTrack {
    std::string name;
    EntityKind kind = EntityKind::saloon;
    BoxSize size;
    /// One list of poses for each time that it was there. It moves evenly from pose to pose.
    std::vector<std::vector<TrackPose>> stays;
};

/// Leaves out the poses that even motion between their neighbours gives within 2 cm and 0.3 degrees.
class TrackThinner {
public:
    /// In the order of time.
    void add(const TrackPose& pose);
    /// The first and the last pose are always among them. It starts anew.
    std::vector<TrackPose> finish();

private:
    std::vector<TrackPose> kept_;
    std::vector<TrackPose> open_; ///< those since the last that is kept
};

} // namespace roadloom
