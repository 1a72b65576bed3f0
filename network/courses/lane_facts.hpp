// What goes with a course's lanes on one piece: signs, bus stops, parking bays and the cars in them.
#pragma once

#include "base/key.hpp"
#include "network/courses/lane_plan.hpp"
#include "network/roads/country.hpp"
#include "network/roads/road_model.hpp"

namespace roadloom {

struct ParkingBay {
    std::int64_t number = 0; ///< along its row
    Range s;                 ///< m
    Range t;                 ///< m
};

/// Those whose middle lies in a range of s. There is none in a taper, or at a bus stop.
std::vector<ParkingBay> parking_bays(const Road& road, const LanePlan& plan, const ParkingRow& row, Range s);

void add_lane_facts(RoadFacts& facts, const Road& road, const LanePlan& plan, const Country& country, Key key);

} // namespace roadloom
