// Lanes that change along a course.
#pragma once

#include "base/name_table.hpp"
#include "network/courses/lane_plan.hpp"

namespace roadloom {

enum class SideChoice { left, right, both };

/// What the entries of all three lists say of their place.
struct SpanDescription {
    Source source;
    std::optional<Given<double>> from;
    std::optional<Given<double>> to;
    std::optional<Given<std::array<double, 2>>> tapers;
    std::optional<SideChoice> side;
};

struct StretchDescription : SpanDescription {
    LaneChange change; ///< without its span, sides and strips
    std::vector<Given<int>> lanes;
    std::optional<LaneType> add;
    std::optional<Given<int>> inside;
    std::optional<Given<int>> outside;
    std::optional<LaneType> type;

    explicit operator LaneChange&() { return change; }
};

struct ParkingDescription : SpanDescription {
    BayLayout layout = BayLayout::parallel;
    std::optional<double> width; ///< m
    double occupancy = 0;
};

struct BusStopDescription : SpanDescription {
    Given<double> s;
    double length = 0; ///< m
    bool has_bay = false;
};

struct LaneChangesDescription {
    std::vector<StretchDescription> stretches;
    std::vector<ParkingDescription> parking;
    std::vector<BusStopDescription> bus_stops;
    bool faulty = false;
};

} // namespace roadloom
