// From a point to the roads of a map that it lies on.
#pragma once

#include "network/geometry/box_tree.hpp"
#include "network/roads/road.hpp"

namespace roadloom {

/// A place on a lane.
struct LanePlace {
    std::size_t road = 0;
    double s = 0; ///< m
    double t = 0; ///< m
    double z = 0; ///< m, of the surface
    LaneSlice lane;
};

/// A road that lies this much above another passes over it, m.
inline constexpr double least_headroom = 2.5;

/// Immutable, so safe to share between threads. Every function takes the roads that it was made from.
class Locator {
public:
    Locator() = default;
    explicit Locator(std::span<const Road> roads);

    /// Replaces `found` by every place at the point: several in a junction and at a bridge.
    void places_at(std::span<const Road> roads, Vec2 point, std::vector<LanePlace>& found) const;

    /// The place nearest to the height `z`, or without one the lowest. Of places at one height it takes a driving
    /// lane, and then the lane whose middle is nearest.
    std::optional<LanePlace> locate(std::span<const Road> roads, Vec2 point, std::optional<double> z) const;

    /// The same for a point near an earlier place. It stays on that road while it can, and else on that level.
    std::optional<LanePlace> follow(std::span<const Road> roads, Vec2 point, std::optional<double> z,
                                    const LanePlace& before) const;

    /// Where one road passes over another, or over itself.
    std::vector<Stretch> overpasses(std::span<const Road> roads) const;

    /// Boxes round short parts of the roads, in the order of road and s.
    std::vector<std::pair<Stretch, Box>> boxes() const;

private:
    /// A part of a road that lies within one segment and hardly turns.
    struct Span {
        Vec2 from;
        Vec2 from_tangent;
        Vec2 to;
        Vec2 to_tangent;
        Range across; ///< m to the left of the first tangent
        Stretch stretch;
        const Segment* segment = nullptr;
        Box box;
        Range z;             ///< m, of the reference line
        double overhang = 0; ///< m by which the surface may reach past the cuts at its ends
    };

    void add_span(const Road& road, Stretch stretch, const Segment& segment);

    std::vector<Span> spans_;
    BoxTree tree_;
};

} // namespace roadloom
