// The cost of loading a map, of asking it, and of meshing it.
#pragma once

#include "instantiation/pieces/piece.hpp"

#include <filesystem>

namespace roadloom {

struct LoadFigures {
    std::size_t roads = 0;
    double ms = 0;
    double memory = 0; ///< MB of heap that the map keeps
};

/// Times are the thread's own CPU time: the median of five passes.
struct QueryFigures {
    LoadFigures load;
    double road_to_world = 0;    ///< ns, at random places on lanes
    double hinted = 0;           ///< ns from world to road, along lanes in steps of 0.5 m
    double unhinted = 0;         ///< ns, at the random places
    double worst_round_trip = 0; ///< m; infinite where a place was not found
    double mesh_ms = 0;
    std::size_t triangles = 0;
    LoadFigures once; ///< of the map as it is exported
    LoadFigures tenfold;
};

/// m from road to world and back, at 100,000 random places on lanes. Infinite where one is not found.
double worst_round_trip(const Map& map);

/// Throws InputError where the text is no map with lanes.
QueryFigures measure_queries(std::string_view opendrive, const std::filesystem::path& file);

} // namespace roadloom
