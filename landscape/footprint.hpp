// The ground that objects take up.
#pragma once

#include "landscape/object_look.hpp"
#include "network/basics/vector.hpp"

#include <memory>

namespace roadloom {

/// A rectangle or a disc in plan.
struct Footprint {
    Vec2 centre;            ///< m
    Vec2 axis{1, 0};        ///< unit vector along its length
    double half_length = 0; ///< m; 0 for a disc
    double half_width = 0;  ///< m; 0 for a disc
    double radius = 0;      ///< m; 0 for a rectangle

    static Footprint disc(Vec2 centre, double radius) { return {.centre = centre, .radius = radius}; }
    static Footprint of(const ObjectLook& look, Pose pose);

    /// Of the greatest circle inside it, and of the least around it, m.
    double inner_radius() const { return std::min(half_length, half_width) + radius; }
    double outer_radius() const { return norm({half_length, half_width}) + radius; }
    /// How far it reaches from its centre along a unit vector, m.
    double extent(Vec2 towards) const;
};

bool overlap(const Footprint& a, const Footprint& b);

/// An R-tree of footprints, each with the rank of its claim to the ground.
class FootprintIndex {
public:
    FootprintIndex();
    FootprintIndex(FootprintIndex&&) noexcept;
    FootprintIndex& operator=(FootprintIndex&&) noexcept;
    ~FootprintIndex();

    void insert(const Footprint& footprint, std::uint64_t rank);

    /// Whether a footprint of this rank or a higher one overlaps the given one.
    bool blocks(const Footprint& footprint, std::uint64_t rank) const;

private:
    struct Tree;
    std::unique_ptr<Tree> tree_;
};

} // namespace roadloom
