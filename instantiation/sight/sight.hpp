// The one judge of what the driver can see. All that comes or goes asks it: roads, vehicles, people and animals.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

/// It answers two questions. Whether a change would show goes by depth() and sees(). How far things are kept ready
/// goes by beyond_range() and range(). The view is a disc that nothing obstructs, so both have the same answer.
class Sight {
public:
    Sight() = default;
    /// `range` is the scenario's visibility, m.
    Sight(Vec2 eye, double range) : eye_(eye), range_(range) {}

    Vec2 eye() const { return eye_; }
    double range() const { return range_; }
    /// As it will be from another place.
    Sight from(Vec2 eye) const { return {eye, range_}; }

    /// m by which a place is further off than anything can be seen; negative for a nearer one.
    double beyond_range(Vec2 place) const { return distance(place, eye_) - range_; }
    /// Likewise, for the nearest that any part of a piece can be.
    double beyond_range(const Piece& piece) const { return beyond_range(piece.centre) - piece.radius; }

    /// m from a hidden place to the nearest that can be seen; negative in view.
    double depth(Vec2 place) const { return beyond_range(place); }
    double depth(const Outline& outline) const { return outline.distance_to(eye_) - range_; }
    /// Whether anything within `margin` m of that part of a piece can be seen.
    bool sees(const Piece& piece, Range s, double margin) const {
        return comes_within(piece, s, eye_, range_ + margin);
    }

private:
    Vec2 eye_;
    double range_ = 0;
};

} // namespace roadloom
