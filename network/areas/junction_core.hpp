// The shape of a junction between the throats of its arms: how far each lies from the middle, and the curves from
// one to another. Sides are those of a driver who comes in, and t is that of an arm's throat.
#pragma once

#include "network/areas/approach.hpp"

namespace roadloom {

class JunctionCore {
public:
    /// It keeps both, and reads the arms' throats only for its curves.
    JunctionCore(const AreaBuilder& builder, const std::vector<Approach>& arms) : builder_(builder), arms_(arms) {}

    /// From 0 for the least kerb radii to 1 for the usual ones.
    void set_radius_share(double share) { radius_share_ = share; }

    /// The port beside this one, where the kerb between them turns a corner and does not just run on.
    std::optional<std::size_t> corner(std::size_t port, Side side) const;
    /// m from an arm's axis to its kerb.
    double half_width(std::size_t port, Side side) const;
    /// m, of that corner. A blunt one is as long as a square one.
    double kerb_radius(std::size_t port, Side side) const;
    /// m from the middle to a port's throat.
    double setback(std::size_t port) const;
    /// rad that a port needs to its neighbour on the right.
    double least_gap(std::size_t port) const;

    /// From `t` at one throat to `to_t` at another; with `from_mouths`, across their aprons too.
    LineBuilder way(std::size_t from, double t, std::size_t to, double to_t, bool from_mouths = false) const;

private:
    double square_radius(std::size_t port, Side side) const;
    double corner_reach(std::size_t port, Side side) const;
    double least_reach() const;
    double widest_shift(std::size_t port, std::size_t other, Side side) const;
    double lead(std::size_t port, double turn) const;

    const AreaBuilder& builder_;
    const std::vector<Approach>& arms_;
    double radius_share_ = 1;
};

} // namespace roadloom
