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
    /// m in plan from the road's edge, or from an area's rectangle; 0 within them.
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

    /// The terrain, which is the road's surface on a road and passes under bridges.
    GroundSample at(Vec2 point);
    /// The surface nearest in height: the terrain or a bridge.
    GroundSample at(Vec3 point);

    /// The nearest road within its piece's reach, less `inset` m. Of several roads at the point it takes
    /// the nearest to the height `z`, or without one the lowest.
    std::optional<NearestRoad> nearest_road(Vec2 point, std::optional<double> z = {}, double inset = 0);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
