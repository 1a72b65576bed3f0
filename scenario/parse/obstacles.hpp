// Work zones, and the objects on and beside a road.
#pragma once

#include "base/name_table.hpp"
#include "network/land/landscape_spec.hpp"

#include <optional>

namespace roadloom {

struct WorkZoneDescription {
    std::vector<Given<int>> lanes;
    std::optional<Given<std::string>> road; ///< of a map
    Given<double> from;                     ///< m
    Given<double> to;                       ///< m
    std::optional<Given<double>> taper;     ///< m
    std::optional<double> spacing;          ///< m
    std::optional<Given<double>> speed_limit;
    double green = 0; ///< s for each direction, under one-way working
    bool has_lines = true;
    bool has_signs = true;
    Source source;
};

/// One entry of `objects`. Its type and keys tell the compiler whether it stands on the road or beside it.
struct RoadObjectDescription {
    ObjectSpec spec; ///< without its s and land type
    Given<std::string> type;
    Given<double> s;
    std::optional<Given<std::string>> road;
    std::optional<Given<int>> lane;
    std::optional<Given<double>> t; ///< m
    double offset = 0;              ///< m
    std::optional<double> length;   ///< m
    std::optional<double> width;    ///< m
    std::optional<Given<double>> height;
    std::optional<Given<double>> every; ///< m
    std::optional<Given<double>> to;    ///< m
    std::optional<Given<bool>> hazard_lights;
    std::optional<Given<double>> triangle; ///< m behind the vehicle
    /// The keys that it gives of those that are only for a thing on the road, and only for one beside it.
    std::vector<Given<std::string>> on_road_keys;
    std::vector<Given<std::string>> roadside_keys;
    Source source;

    explicit operator ObjectSpec&() { return spec; }
};

struct ObstaclesDescription {
    std::vector<WorkZoneDescription> closed;
    std::vector<RoadObjectDescription> objects;
};

} // namespace roadloom
