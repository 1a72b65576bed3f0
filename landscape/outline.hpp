// The ground that objects and roads take up.
#pragma once

#include "base/vector.hpp"
#include "landscape/object_look.hpp"
#include "network/geometry/box_tree.hpp"

namespace roadloom {

/// A rectangle or a disc in plan.
struct Outline {
    Vec2 centre;            ///< m
    Vec2 axis{1, 0};        ///< unit vector along its length
    double half_length = 0; ///< m; 0 for a disc
    double half_width = 0;  ///< m; 0 for a disc
    double radius = 0;      ///< m; 0 for a rectangle

    static Outline disc(Vec2 centre, double radius) { return {.centre = centre, .radius = radius}; }
    static Outline of(const ObjectLook& look, Pose pose);

    /// Of the greatest circle inside it, and of the least around it, m.
    double inner_radius() const { return std::min(half_length, half_width) + radius; }
    double outer_radius() const { return norm({half_length, half_width}) + radius; }
    /// How far it reaches from its centre along a unit vector, m.
    double extent(Vec2 towards) const;
    /// m; 0 inside a rectangle, and negative inside a disc.
    double distance_to(Vec2 point) const;
};

bool overlap(const Outline& a, const Outline& b);

/// An R-tree of outlines, each with the rank of its claim to the ground.
class OutlineIndex {
public:
    void insert(const Outline& outline, std::uint64_t rank);

    /// Whether an outline of this rank or a higher one overlaps the given one.
    bool blocks(const Outline& outline, std::uint64_t rank) const;

private:
    BoxIndex boxes_;
    std::vector<std::pair<Outline, std::uint64_t>> claims_; ///< with their ranks, by id
};

} // namespace roadloom
