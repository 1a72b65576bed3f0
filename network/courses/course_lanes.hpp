// A course may be very long, so its lanes are compiled a short part at a time.
#pragma once

#include "network/roads/lane_graph.hpp"
#include "network/roads/road_model.hpp"

namespace roadloom {

/// A part of a course. Where an end is that of all that stands, it has a turning place.
struct CoursePart {
    Range s;
    std::array<bool, 2> is_end{}; ///< low and high

    friend bool operator==(const CoursePart&, const CoursePart&) = default;
};

/// The parts of what stands of a course that come near a range of s. They are short, so that those which a closure
/// changes lie out of view.
std::vector<CoursePart> course_parts(Range standing, Range near);

/// `road` is one piece's.
LaneGraph course_lanes(const Road& road, const RoadModel& model, const CoursePart& part);

} // namespace roadloom
