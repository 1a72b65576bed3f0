// What lies in view, as one line of JSON. It is written by hand, as a line holds some 100,000 numbers.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "instantiation/scenery/scenery.hpp"

#include <set>

namespace roadloom {

enum class SnapshotLayer { roads, ground, objects, vehicles, pedestrians, animals, birds, obstacles, signals, actors };

class Snapshots {
public:
    Snapshots(const World& world, std::set<SnapshotLayer> layers)
        : layers_(std::move(layers)), ground_(world), scenery_(world) {}

    /// Without a line end.
    std::string line(const Frame& frame);

private:
    std::set<SnapshotLayer> layers_;
    Ground ground_;
    Scenery scenery_;
};

} // namespace roadloom
