#pragma once

#include "instantiation/pieces/world.hpp"

namespace roadloom {

/// The mean height of the roads around a point, the nearest counting most. Far roads count in clusters, as in Barnes
/// and Hut's method, so the time of a query grows with the logarithm of their length.
class RoadLevels {
public:
    /// For points within `radius` m of `centre`.
    RoadLevels(const std::vector<LaidPiece>& pieces, Vec2 centre, double radius);

    /// m; 0 where there is no road at all.
    double at(Vec2 point) const;

private:
    /// One or more stretches of road.
    struct Cluster {
        Vec3 middle;
        double length = 0;    ///< m of road
        double radius = 0;    ///< m
        std::size_t next = 0; ///< the first cluster after this one's parts
    };

    static std::vector<Cluster> stretches_within(const std::vector<LaidPiece>& pieces, Vec2 centre, double radius);
    void add_tree(std::span<Cluster> stretches);

    std::vector<Cluster> clusters_; // each is followed by its two halves
};

} // namespace roadloom
