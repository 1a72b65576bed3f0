// The flocking benchmark, after Joselli et al.: four species and some obstacles in a box.
#pragma once

#include "traffic_gpu/flocks/kernels/flocks.hpp"

namespace roadloom {

/// Boids at random, one to 27 m^3 in a cube or to 4 m^2 on a square, which gives each about 19 within its sight.
class FlockWorkload {
public:
    FlockWorkload(std::unique_ptr<traffic::Flocks> flocks, std::size_t boids, traffic::NeighbourSearch search);

    traffic::Flocks& flocks() { return *flocks_; }
    /// Steps of 1/30 s.
    void run(int steps);
    /// Steps a second by the wall clock: the median of five runs of so many steps.
    double measure_rate(int steps);

private:
    std::unique_ptr<traffic::Flocks> flocks_;
    double time_ = 0; // s
};

/// Means over the ticks.
struct BirdFigures {
    double birds = 0;
    double tick_ms = 0; ///< by the wall clock
    double found = 0;   ///< the share of their neighbours
};

/// The birds of five minutes of `countryside.yaml`, with this search.
BirdFigures measure_birds(std::unique_ptr<traffic::Flocks> flocks, traffic::NeighbourSearch search);

} // namespace roadloom
