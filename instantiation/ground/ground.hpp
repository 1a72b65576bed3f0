#pragma once

#include "instantiation/pieces/world.hpp"

#include <memory>
#include <optional>

namespace roadloom {

/// m from the origin within which users may ask.
inline constexpr double furthest_query = 1e9;

struct GroundSample {
    double z = 0;         ///< m
    Vec3 normal{0, 0, 1}; ///< unit vector
    Cover cover;
};

/// The road that is nearest to a point.
struct NearestRoad {
    RoadPosition position;
    /// m in plan from the road's edge, or from an area's outline; 0 within them.
    double distance = 0;
    /// 0 off the lanes.
    int lane = 0;
};

/// Answers questions about a world's ground and roads. The answers depend on the world alone.
/// It keeps an index of the places it was asked about, so each thread needs its own.
class Ground {
public:
    explicit Ground(World world);
    Ground(Ground&&) noexcept;
    Ground& operator=(Ground&&) noexcept;
    ~Ground();

    /// Moves on to a later world. Cheap where no road has changed.
    void set_world(const World& world);
    const World& world() const;

    /// The terrain, which is the road's surface on a road, and passes under bridges and over tunnels.
    GroundSample at(Vec2 point);
    /// The terrain, or the road in a tunnel under it.
    GroundSample lowest_at(Vec2 point);
    /// The surface nearest in height: the terrain, a bridge, or a tunnel's floor. Inside a tunnel it is the floor.
    GroundSample at(Vec3 point);

    /// m from the nearest portal in its piece, of a point inside a tunnel. Infinite where that has none.
    std::optional<double> tunnel_depth(Vec3 point);
    /// The height of the highest roof of a course's tunnel within `radius` m of a point, which counts up to 35 m.
    std::optional<double> tunnel_roof(Vec2 point, double radius);

    /// The nearest road within its piece's reach, less `inset` m. Of several roads at the point it takes
    /// the nearest to the height `z`, or without one the lowest.
    std::optional<NearestRoad> nearest_road(Vec2 point, std::optional<double> z = {}, double inset = 0);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
