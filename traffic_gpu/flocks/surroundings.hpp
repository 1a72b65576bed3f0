// What the world holds in and under a home range. It is worked out for that disc alone, as Scenery takes too long for a
// step.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/scenery/built_objects.hpp"
#include "traffic_gpu/flocks/home_ranges.hpp"
#include "traffic_gpu/upkeep/job.hpp"

namespace roadloom {

/// The ground's heights on a square lattice over a disc.
class HeightPatch {
public:
    /// The lattice's points are at most `spacing` m apart. It stays as it was until all are read.
    traffic::Job read(Ground& ground, Outline disc, double spacing);

    double at(Vec2 point) const;
    double highest() const { return *std::ranges::max_element(heights_); }
    /// Whether it is nowhere steep, and so even that `at` is true to a few cm.
    bool is_gentle() const;

private:
    Vec2 corner_;
    double spacing_ = 1; // m
    std::size_t side_ = 0;
    std::vector<double> heights_; // m, row by row
};

/// Every object that stands in a home range, and some that were proposed there but lost their place.
traffic::Job find_objects(const World& world, const HomeRange& home_range, std::vector<StandingObject>& found);

/// m above sea level that a flock must keep above, to clear the ground, all objects and bridges, and the traffic.
traffic::Job find_flight_floor(Ground& ground, const HomeRange& home_range, double& floor);

/// Whether no road comes near a herd's home range, or takes its land.
bool is_clear_of_roads(Ground& ground, const HomeRange& home_range);

/// While it stays the same, so does all of the above, but for the far ground.
Key roads_around(const World& world, const HomeRange& home_range);

} // namespace roadloom
