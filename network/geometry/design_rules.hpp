#pragma once

#include <string>

namespace roadloom {

/// One row of the German road design guidelines.
struct DesignRules {
    std::string name;             ///< such as "RAS-L, 100 km/h"
    double speed = 0;             ///< m/s
    double least_radius = 0;      ///< m
    double least_clothoid = 0;    ///< m, the parameter A
    double longest_straight = 0;  ///< m
    double steepest_gradient = 0; ///< rise over run
    double least_crest = 0;       ///< m of radius
    double least_sag = 0;         ///< m of radius
    double least_cross_slope = 0; ///< rise over run
    double most_cross_slope = 0;  ///< rise over run
};

} // namespace roadloom
